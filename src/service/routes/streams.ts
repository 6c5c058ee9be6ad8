import { StreamRegistry } from '../spark/streamregistry';
import type { Handlers } from './context';

export function streamHandlers(): Handlers<'streams/'> {
  const registry = new StreamRegistry();
  return {
    'streams/list': ({ after }, signal) => registry.list(after, signal),
    'streams/report': ({ kernel, streams }) => ({ stop: registry.report(kernel, streams) }),
    'streams/stop': ({ id }) => {
      registry.requestStop(id);
      return {};
    }
  };
}
