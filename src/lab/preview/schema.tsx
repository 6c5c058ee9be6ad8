import type { TranslationBundle } from '@jupyterlab/translation';
import { caretDownIcon, caretRightIcon } from '@jupyterlab/ui-components';
import * as React from 'react';

import type { Profile, SchemaField, SchemaReport } from '../../core/schema/report';
import { DEFAULT_SAMPLE_SIZE } from '../../core/schema/shape';
import { formatNumber } from '../common/format';
import { valueOf } from '../common/loadable';
import { Button } from '../components/button';
import { Notice, Placeholder } from '../components/notice';
import { formatShare } from './figures';
import type { PreviewModel } from './model';
import { NumberInput } from './numberinput';
import { ProfileDetails, ProfileSummary } from './profile';
import { KeySpreadView } from './spread';
import { StoreForecast } from './storeparts';

const COUNT_CLASS = 'jp-CosmosSchema-count';

/** Objects that are used as maps can have many thousands of paths. */
const PATHS_AT_ONCE = 300;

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

function Report(props: { report: SchemaReport; trans: TranslationBundle }): React.JSX.Element {
  const { report, trans } = props;
  const { sampled, fields, partitionKey } = report;
  const [shown, setShown] = React.useState(PATHS_AT_ONCE);
  const forecast = report.findings.filter(({ rule }) => rule.startsWith('store-'));
  const findings = report.findings.filter(({ rule }) => !rule.startsWith('store-'));
  const flagged = new Set(report.findings.map(({ path }) => path));
  return (
    <div className="jp-CosmosSchema-report">
      {partitionKey && <KeySpreadView spread={partitionKey} sampled={sampled} trans={trans} />}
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
      <table className="jp-CosmosSchema" aria-label={trans.__('Schema')}>
        <thead>
          <tr>
            <th scope="col">{trans.__('Path')}</th>
            <th scope="col">{trans.__('Types')}</th>
            <th scope="col" title={trans.__('How many of the sampled items have the path')}>
              {trans.__('Present')}
            </th>
            <th scope="col" className={COUNT_CLASS}>
              {trans.__('Nulls')}
            </th>
            <th scope="col" className={COUNT_CLASS}>
              {trans.__('Distinct')}
            </th>
            <th scope="col">{trans.__('Values')}</th>
          </tr>
        </thead>
        <tbody>
          {fields.slice(0, shown).map((field, index) => (
            <FieldRow
              key={field.path}
              {...{ field, sampled, trans }}
              profile={report.profiles?.[index]}
              isFlagged={flagged.has(field.path)}
            />
          ))}
        </tbody>
      </table>
      {fields.length > shown && (
        <Placeholder>
          {trans.__('%1 of %2 paths', formatNumber(shown), formatNumber(fields.length))}
          <Button onClick={() => setShown(shown + PATHS_AT_ONCE)}>{trans.__('Show more')}</Button>
        </Placeholder>
      )}
    </div>
  );
}

function FieldRow(props: {
  field: SchemaField;
  profile?: Profile;
  sampled: number;
  isFlagged: boolean;
  trans: TranslationBundle;
}): React.JSX.Element {
  const { field, profile, sampled, isFlagged, trans } = props;
  const { path, types } = field;
  const [isOpen, setIsOpen] = React.useState(false);
  const caret = isOpen ? caretDownIcon : caretRightIcon;
  return (
    <>
      <tr data-flagged={isFlagged}>
        <th scope="row">
          {(profile?.top ?? profile?.histogram) ? (
            <button
              type="button"
              className="jp-CosmosSchema-path"
              aria-expanded={isOpen}
              onClick={() => setIsOpen(!isOpen)}
            >
              <caret.react tag="span" className="jp-CosmosIcon" />
              {path}
            </button>
          ) : (
            <span className="jp-CosmosSchema-path">{path}</span>
          )}
        </th>
        <td>
          {types.map(type => (
            <span key={type} className="jp-CosmosBadge" title={type}>
              {type}
            </span>
          ))}
        </td>
        <td>
          <Frequency field={field} total={sampled} trans={trans} />
        </td>
        <td className={COUNT_CLASS} data-zero={profile?.nulls === 0}>
          {profile && formatNumber(profile.nulls)}
        </td>
        <td className={COUNT_CLASS}>
          {profile?.distinct !== undefined &&
            `${formatNumber(profile.distinct)}${profile.counted < profile.values ? '+' : ''}`}
        </td>
        <td className="jp-CosmosSchema-values">
          {profile && <ProfileSummary profile={profile} trans={trans} />}
        </td>
      </tr>
      {isOpen && profile && (
        <tr>
          <td colSpan={6}>
            <ProfileDetails profile={profile} trans={trans} />
          </td>
        </tr>
      )}
    </>
  );
}

function Frequency(props: {
  field: SchemaField;
  total: number;
  trans: TranslationBundle;
}): React.JSX.Element {
  const { field, total, trans } = props;
  const { path, count } = field;
  return (
    <div
      className="jp-CosmosSchema-frequency"
      title={trans.__('%1 of %2 items', formatNumber(count), formatNumber(total))}
    >
      <div
        role="meter"
        aria-label={path}
        aria-valuemin={0}
        aria-valuemax={total}
        aria-valuenow={count}
      >
        <div style={{ width: `${(count / total) * 100}%` }} />
      </div>
      <span>{formatShare(count, total, 1)}</span>
    </div>
  );
}
