import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import type { ReplyOf } from '../../core/contract/routes';
import { DEFAULT_SAMPLE_SIZE } from '../../core/schema/shape';
import { formatNumber } from '../common/format';
import { valueOf } from '../common/loadable';
import { Button } from '../components/button';
import { Notice, Placeholder } from '../components/notice';
import type { PreviewModel } from './model';
import { NumberInput } from './numberinput';
import { StoreForecast } from './storeparts';

interface ISchemaProps {
  readonly model: PreviewModel;
  readonly trans: TranslationBundle;
}

export function SchemaView({ model, trans }: ISchemaProps): React.JSX.Element {
  const { schema } = model;
  switch (schema?.status) {
    case undefined:
      return <Placeholder>{trans.__('Sample the container to see its schema.')}</Placeholder>;
    case 'loading':
      return <Placeholder busy>{trans.__('Sampling items…')}</Placeholder>;
    case 'failed':
      return <Notice kind="error">{schema.message}</Notice>;
    case 'ready':
      return schema.value.sampled === 0 ? (
        <Placeholder>{trans.__('This container is empty, so it has no schema yet.')}</Placeholder>
      ) : (
        <Report report={schema.value} trans={trans} />
      );
  }
}

/** How many items were sampled, and the way to sample more. */
export function SchemaSummary({ model, trans }: ISchemaProps): React.JSX.Element {
  const [size, setSize] = React.useState<number>();
  const report = valueOf(model.schema);
  const isSampling = model.schema?.status === 'loading';
  return (
    <form
      className="jp-CosmosPreview-bar"
      onSubmit={event => {
        event.preventDefault();
        void model.sample(size);
      }}
    >
      <span className="jp-CosmosPreview-summary" role="status">
        {report &&
          trans._n(
            '%2 item sampled · %3 RU',
            '%2 items sampled · %3 RU',
            report.sampled,
            formatNumber(report.sampled),
            formatNumber(report.requestCharge, 2)
          )}
      </span>
      <span className="jp-CosmosPreview-gap" />
      <NumberInput
        label={trans.__('Sample size')}
        title={trans.__('A larger sample finds rarer properties, and costs more RU.')}
        integer
        fallback={DEFAULT_SAMPLE_SIZE}
        onChange={setSize}
      />
      <Button type="submit">{trans.__('Sample')}</Button>
      {isSampling && (
        <Button onClick={() => model.cancelSampling()}>{trans.__('Cancel sampling')}</Button>
      )}
    </form>
  );
}

function Report(props: {
  report: ReplyOf<'items/schema'>;
  trans: TranslationBundle;
}): React.JSX.Element {
  const { report, trans } = props;
  const { sampled, fields } = report;
  const forecast = report.findings.filter(({ rule }) => rule.startsWith('store-'));
  const findings = report.findings.filter(finding => !forecast.includes(finding));
  const flagged = new Set(report.findings.map(({ path }) => path));
  return (
    <>
      {findings.length > 0 && (
        <div className="jp-CosmosSchema-findings">
          {findings.map(({ message }, index) => (
            <Notice key={index} kind="warning">
              {message}
            </Notice>
          ))}
        </div>
      )}
      <StoreForecast findings={forecast} trans={trans} />
      <table className="jp-CosmosTable jp-CosmosSchema" aria-label={trans.__('Schema')}>
        <thead>
          <tr>
            <th scope="col">{trans.__('Path')}</th>
            <th scope="col">{trans.__('Types')}</th>
            <th scope="col">{trans.__('Items that have it')}</th>
          </tr>
        </thead>
        <tbody>
          {fields.map(({ path, types, count }) => (
            <tr key={path} data-flagged={flagged.has(path)}>
              <th scope="row">{path}</th>
              <td>
                {types.map(type => (
                  <span key={type} className="jp-CosmosBadge">
                    {type}
                  </span>
                ))}
              </td>
              <td>
                <Frequency path={path} count={count} total={sampled} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

function Frequency(props: { path: string; count: number; total: number }): React.JSX.Element {
  const { path, count, total } = props;
  const percent = (count / total) * 100;
  // Rounding must not make a rare path absent, nor an almost certain one certain.
  const shown = count === total ? 100 : Math.min(Math.max(percent, 0.1), 99.9);
  return (
    <div className="jp-CosmosSchema-frequency">
      <div
        role="meter"
        aria-label={path}
        aria-valuemin={0}
        aria-valuemax={total}
        aria-valuenow={count}
      >
        <div style={{ width: `${percent}%` }} />
      </div>
      <span>{`${formatNumber(shown, 1)}%`}</span>
      <span>{formatNumber(count)}</span>
    </div>
  );
}
