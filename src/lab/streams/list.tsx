import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { useModel } from '../components/hooks';
import { Placeholder } from '../components/notice';
import { StreamCard } from './card';
import type { StreamsModel } from './model';

export function StreamList(props: {
  model: StreamsModel;
  trans: TranslationBundle;
}): React.JSX.Element | null {
  const { model, trans } = props;
  useModel(model);
  const { streams } = model;
  if (streams.status !== 'ready') {
    return streams.status === 'failed' ? <Placeholder>{streams.message}</Placeholder> : null;
  }
  if (streams.value.length === 0) {
    return (
      <Placeholder>
        {trans.__('No stream is running. Right-click a container to load or write one.')}
      </Placeholder>
    );
  }
  return (
    <>
      {streams.value.map(stream => (
        <StreamCard key={stream.id} stream={stream} state={stream.state} {...props} />
      ))}
    </>
  );
}
