// Passing failures: a request that meets one may succeed when it is sent again.
import { GatewayError, Substatus, Throttled } from '../common/errors';
import type { Random } from '../common/random';
import type { IReply, RequestKind } from '../http/request';

const FAULT_CHANCE = 0.12;
const RETRY_AFTER_MS = 5;

/** Takes the place of `serve`, which it may still call. */
type Fault = (serve: () => Promise<IReply>) => IReply | Promise<IReply>;

function refusal(error: () => GatewayError): Fault {
  return () => {
    throw error();
  };
}

const FOR_ANY_REQUEST = {
  '408': refusal(() => new GatewayError(408, 'The request timed out.')),
  '429': refusal(() => new Throttled(RETRY_AFTER_MS)),
  '500': refusal(() => new GatewayError(500, 'An unknown error occurred. Try again.')),
  '503': refusal(() => new GatewayError(503, 'The service is unavailable. Try again.')),
  'cut connection': () => ({ status: 0, cut: 'before' }),
  // The account does the work, and its reply is lost half-way.
  'cut reply': async serve => ({ ...(await serve()), cut: 'halfway' })
} satisfies Record<string, Fault>;

const FOR_WRITES = {
  ...FOR_ANY_REQUEST,
  '403/3': refusal(
    () => new GatewayError(403, 'The write region has moved.', Substatus.writeForbidden)
  ),
  '449': refusal(() => new GatewayError(449, 'The write met another. Try again.'))
} satisfies Record<string, Fault>;

export type FaultName = keyof typeof FOR_WRITES;

export function drawFault(random: Random, kind: RequestKind): [FaultName, Fault] | undefined {
  const faults = Object.entries(kind === 'write' ? FOR_WRITES : FOR_ANY_REQUEST);
  const fault = random.pick(faults) as [FaultName, Fault];
  return random.chance(FAULT_CHANCE) ? fault : undefined;
}
