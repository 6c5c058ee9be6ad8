import { showErrorMessage } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import { stopIcon } from '@jupyterlab/ui-components';
import * as React from 'react';

import { messageOf } from '../../core/common/errors';
import type { StreamStatus } from '../../core/contract/kernel';
import { formatNumber } from '../common/format';
import { Button } from '../components/button';
import type { StreamsModel } from './model';

/** Beside what a kernel says: `ended` is a stream that no kernel has any more. */
export type ShownState = StreamStatus['state'] | 'checking' | 'ended' | 'unknown';

interface IStreamCardProps {
  readonly stream: StreamStatus;
  readonly state: ShownState;
  readonly model: StreamsModel;
  readonly trans: TranslationBundle;
}

/** One stream with its rate and a Stop button, in a cell's output or in the panel. */
export function StreamCard({ stream, state, model, trans }: IStreamCardProps): React.JSX.Element {
  const isRunning = state === 'running';
  const isStopping = isRunning && model.isStopping(stream.id);
  const states: Record<ShownState, string> = {
    checking: trans.__('Checking…'),
    running: isStopping ? trans.__('Stopping…') : trans.__('Running'),
    stopped: trans.__('Stopped'),
    failed: trans.__('Failed'),
    ended: trans.__('Ended'),
    unknown: trans.__('No contact with the service')
  };
  const rate = formatNumber(stream.rowsPerSecond, stream.rowsPerSecond < 100 ? 1 : 0);
  const figures = [
    isRunning && trans.__('%1 rows/s', rate),
    // The count in a saved output may be far from the final one.
    (isRunning || stream.state !== 'running') &&
      trans._n('%2 row', '%2 rows', stream.rows, formatNumber(stream.rows))
  ];
  const stop = (): void => {
    model
      .stop(stream.id)
      .catch((error: unknown) =>
        showErrorMessage(trans.__('The stream was not stopped'), messageOf(error))
      );
  };
  return (
    <div className="jp-CosmosStream" role="group" aria-label={stream.label} data-state={state}>
      <span className="jp-CosmosStream-light" />
      <div className="jp-CosmosStream-text">
        <div className="jp-CosmosStream-label" title={stream.label}>
          {stream.label}
        </div>
        <div className="jp-CosmosStream-figures">
          <span role="status">{states[state]}</span>
          {figures.map(figure => figure && ` · ${figure}`)}
        </div>
        {stream.error && <div className="jp-CosmosStream-error">{stream.error}</div>}
      </div>
      {isRunning && (
        <Button
          icon={stopIcon}
          title={trans.__('Stop this stream')}
          disabled={isStopping}
          onClick={stop}
        >
          {trans.__('Stop')}
        </Button>
      )}
    </div>
  );
}
