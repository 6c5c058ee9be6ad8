import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import type { Api } from '../../core/contract/apinames';
import type { Throughput } from '../../core/contract/routes';
import { formatNumber } from '../common/format';
import { containerIcon } from '../common/icons';
import type { IContainerEntry } from '../models/listing';
import type { IStoreEntry } from '../models/stores';
import { StoreSummary, describeStore } from '../stores/summary';
import { Row } from './row';

interface IContainerRowProps {
  readonly link: string;
  readonly api: Api;
  readonly container: IContainerEntry;
  readonly store?: IStoreEntry;
  readonly onActivate: () => void;
  readonly trans: TranslationBundle;
}

export function ContainerRow(props: IContainerRowProps): React.JSX.Element {
  const { link, container, store, onActivate, trans } = props;
  const key = container.partitionKey.join(', ');
  const throughput = Private.describeThroughput(container.throughput, trans);
  const isLive = container.feed === 'playing';
  const description = [
    key && trans.__('Partition key: %1', key),
    throughput && trans.__('Throughput: %1', throughput),
    store && describeStore({ store, trans }),
    isLive && trans.__('The live feed is playing.')
  ];
  return (
    <Row
      kind="container"
      link={link}
      api={props.api}
      container={container.name}
      label={container.name}
      description={description.filter(Boolean).join('\n')}
      icon={containerIcon}
      onActivate={onActivate}
      trans={trans}
      content={
        <>
          <div className="jp-CosmosRow-line">
            <span className="jp-CosmosRow-name">{container.name}</span>
            {isLive && (
              <span className="jp-CosmosBadge" data-kind="success">
                {trans.__('live')}
              </span>
            )}
          </div>
          <div className="jp-CosmosRow-detail">{[key, throughput].filter(Boolean).join(' · ')}</div>
          {store && <StoreSummary store={store} trans={trans} />}
        </>
      }
    />
  );
}

namespace Private {
  export function describeThroughput(throughput: Throughput, trans: TranslationBundle): string {
    if (!('requestUnits' in throughput)) {
      return throughput.kind === 'serverless' ? trans.__('serverless') : '';
    }
    const units = formatNumber(throughput.requestUnits);
    const rate =
      throughput.kind === 'autoscale'
        ? trans.__('up to %1 RU/s', units)
        : trans.__('%1 RU/s', units);
    return throughput.shared ? trans.__('%1, shared', rate) : rate;
  }
}
