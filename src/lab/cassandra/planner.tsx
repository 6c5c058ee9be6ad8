import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { directionsOf } from '../../core/cassandra/options';
import { TYPICAL, planThroughput, type IJob } from '../../core/cassandra/planner';
import type { Options } from '../../core/catalogue/spec';
import type { IGestureRequest } from '../../core/gestures/request';
import { TARGETS } from '../../core/targets';
import { formatNumber } from '../common/format';
import { Button } from '../components/button';
import { TextField } from '../components/field';
import { Notice } from '../components/notice';

type Figure = Exclude<keyof IJob, 'operation' | 'doesBoth'>;

const COUNTS: readonly string[] = ['workers', 'cores', 'concurrency', 'connections'];

interface IPlannerProps {
  readonly request: IGestureRequest;
  /** The options that this cell takes. */
  readonly offered: readonly string[];
  readonly onApply: (options: Options) => void;
  readonly trans: TranslationBundle;
}

/** Tells what a job draws, and gives the cell the settings that fit a table's throughput. */
export function Planner(props: IPlannerProps): React.JSX.Element {
  const { request, offered, onApply, trans } = props;
  const { isSpark2 } = TARGETS[request.target];
  // Of a read and a write, the write is the one to estimate.
  const directions = directionsOf(request);
  const operation = directions.at(-1) ?? 'write';
  const [typed, setTyped] = React.useState<Partial<Record<Figure, string>>>({});
  const usual = {
    workers: 1,
    cores: 1,
    concurrency: 1,
    connections: 1,
    rowKb: 1,
    budget: undefined,
    ...TYPICAL[operation]
  };
  const given = Object.entries(typed).filter(([, text]) => text.trim() !== '');
  const isWrong = ([name, text]: [string, string]): boolean =>
    !(Number(text) > 0 && Number(text) < 1e9) ||
    (COUNTS.includes(name) && !Number.isInteger(Number(text)));
  const figures = Object.fromEntries(given.map(([name, text]) => [name, Number(text)]));
  const plan = given.some(isWrong)
    ? undefined
    : planThroughput({ ...usual, ...figures, operation, doesBoth: directions.length > 1 });
  const settings = Object.entries(plan?.settings?.[isSpark2 ? 'spark2' : 'spark3'] ?? {});

  const field = (name: Figure, label: string, help?: string): React.JSX.Element => (
    <TextField
      {...{ label, help }}
      value={typed[name] ?? ''}
      placeholder={usual[name]?.toString()}
      problem={
        given.some(figure => figure[0] === name && isWrong(figure))
          ? {
              severity: 'warning',
              message: COUNTS.includes(name)
                ? trans.__('Enter a whole number above 0.')
                : trans.__('Enter a number above 0.')
            }
          : undefined
      }
      onChange={text => setTyped({ ...typed, [name]: text })}
    />
  );

  return (
    <details className="jp-CosmosOptions jp-CosmosPlanner">
      <summary>{trans.__('Throughput planner')}</summary>
      <div className="jp-CosmosPlanner-figures">
        {field('workers', trans.__('Workers'))}
        {field('cores', trans.__('Tasks per worker'))}
        {field(
          'concurrency',
          operation === 'write' ? trans.__('Concurrent writes') : trans.__('Concurrent reads')
        )}
        {field('connections', trans.__('Connections'))}
        {field('latencyMs', trans.__('Latency in ms'))}
        {field('requestCharge', trans.__('RU per operation'))}
        {field('rowKb', trans.__('Row size in KB'))}
        {field('budget', trans.__('RU/s of the table'), trans.__('Or of its keyspace.'))}
      </div>
      {plan && (
        <Notice kind="info">
          {trans.__(
            'The job draws %1 RU/s, for %2 operations a second.',
            formatNumber(plan.requestUnitsPerSecond),
            formatNumber(plan.operationsPerSecond)
          )}
        </Notice>
      )}
      {plan?.warnings.map(warning => (
        <Notice key={warning} kind="warning">
          {warning}
        </Notice>
      ))}
      {settings.length > 0 && (
        <>
          <table aria-label={trans.__('Settings that fit')}>
            <tbody>
              {settings.map(([name, value]) => (
                <tr key={name}>
                  <th scope="row">{name.replace('spark.cassandra.', '')}</th>
                  <td>{value}</td>
                </tr>
              ))}
            </tbody>
          </table>
          <Button
            onClick={() =>
              onApply(Object.fromEntries(settings.filter(([name]) => offered.includes(name))))
            }
          >
            {trans.__('Use in the cell')}
          </Button>
        </>
      )}
    </details>
  );
}
