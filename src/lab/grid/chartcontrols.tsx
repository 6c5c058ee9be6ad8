import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import type { JsonValue } from '../../core/common/json';
import type { ColumnPath } from '../../core/gestures/rowview';
import { SelectField } from '../components/field';
import {
  AGGREGATES,
  CHART_KINDS,
  columnsForX,
  columnsForY,
  suggestChart,
  type ChartKind,
  type IChart
} from './chartchoice';
import { keyOf, type IGridColumn } from './columns';

interface IChartControlsProps {
  readonly chart: IChart;
  readonly items: readonly JsonValue[];
  readonly columns: readonly IGridColumn[];
  readonly onChange: (chart: IChart) => void;
  readonly trans: TranslationBundle;
}

export function kindLabels(trans: TranslationBundle): Record<ChartKind, string> {
  return {
    bar: trans.__('Bar'),
    line: trans.__('Line'),
    scatter: trans.__('Scatter'),
    histogram: trans.__('Histogram')
  };
}

export function aggregateLabels(trans: TranslationBundle): Record<IChart['aggregate'], string> {
  return {
    mean: trans.__('Average'),
    sum: trans.__('Sum'),
    min: trans.__('Minimum'),
    max: trans.__('Maximum')
  };
}

export function ChartControls(props: IChartControlsProps): React.JSX.Element {
  const { chart, items, columns, onChange, trans } = props;
  const { kind } = chart;
  const suggestions = React.useMemo(
    () =>
      new Map<string, IChart | undefined>(
        CHART_KINDS.map(one => [one, suggestChart(items, columns, one)])
      ),
    [items, columns]
  );
  const columnField = (
    label: string,
    part: 'x' | 'y' | 'group',
    choices: readonly IGridColumn[],
    none?: string
  ): React.JSX.Element => {
    const path: ColumnPath | undefined = chart[part];
    return (
      <SelectField
        label={label}
        value={path ? keyOf(path) : ''}
        choices={[
          ...(none ? [{ value: '', label: none }] : []),
          ...choices.map(column => ({ value: column.key, label: column.label }))
        ]}
        onChange={key => onChange({ ...chart, [part]: choices.find(one => one.key === key)?.path })}
      />
    );
  };
  return (
    <div className="jp-CosmosChart-controls">
      <SelectField
        label={trans.__('Type')}
        value={kind}
        choices={CHART_KINDS.map(value => ({
          value,
          label: kindLabels(trans)[value],
          disabled: !suggestions.get(value)
        }))}
        onChange={value => onChange(suggestions.get(value) ?? chart)}
      />
      {columnField(
        kind === 'bar' ? trans.__('Category') : trans.__('X'),
        'x',
        columnsForX(kind, columns)
      )}
      {kind !== 'histogram' &&
        columnField(
          kind === 'bar' ? trans.__('Value') : trans.__('Y'),
          'y',
          columnsForY(columns),
          kind === 'scatter' ? undefined : trans.__('Count of rows')
        )}
      {chart.y && kind !== 'scatter' && (
        <SelectField
          label={trans.__('As')}
          value={chart.aggregate}
          choices={AGGREGATES.map(value => ({ value, label: aggregateLabels(trans)[value] }))}
          onChange={value =>
            onChange({ ...chart, aggregate: AGGREGATES.find(one => one === value) ?? 'mean' })
          }
        />
      )}
      {columnField(trans.__('Group by'), 'group', columns, trans.__('Nothing'))}
    </div>
  );
}
