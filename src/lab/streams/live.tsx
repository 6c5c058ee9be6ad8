import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { streamStatus, type StreamStatus } from '../../core/contract/kernel';
import { valueOf } from '../common/loadable';
import { useModel } from '../components/hooks';
import { Notice } from '../components/notice';
import { StreamCard, type ShownState } from './card';
import type { StreamsModel } from './model';

/** How long a kernel may take to tell the service of a stream that it has just started. */
const FIRST_REPORT_MS = 3000;

interface IStreamsHost {
  readonly model: StreamsModel;
  readonly trans: TranslationBundle;
}

/** An output's stream, as the service knows it now. */
export function OutputStream({
  data,
  model,
  trans
}: IStreamsHost & { data: unknown }): React.JSX.Element {
  const saved = streamStatus.safeParse(data).data;
  return saved ? (
    <LiveStream key={saved.id} saved={saved} model={model} trans={trans} />
  ) : (
    <Notice kind="warning">{trans.__('This output does not describe a stream.')}</Notice>
  );
}

interface ILiveStreamProps extends IStreamsHost {
  /** What the kernel last wrote into the notebook. */
  readonly saved: StreamStatus;
}

function LiveStream({ saved, model, trans }: ILiveStreamProps): React.JSX.Element {
  useModel(model);
  const mayRun = saved.state === 'running';
  const [isOverdue, setOverdue] = React.useState(false);
  React.useEffect(() => (mayRun ? model.watch() : undefined), [model, mayRun]);
  React.useEffect(() => {
    const timer = setTimeout(() => setOverdue(true), FIRST_REPORT_MS);
    return () => clearTimeout(timer);
  }, []);

  const { status } = model.streams;
  const live = mayRun ? valueOf(model.streams)?.find(({ id }) => id === saved.id) : undefined;
  let state: ShownState = saved.state;
  if (mayRun && !live) {
    const settled = status === 'failed' ? 'unknown' : 'ended';
    state = isOverdue && status !== 'loading' ? settled : 'checking';
  }
  return <StreamCard stream={live ?? saved} state={state} model={model} trans={trans} />;
}
