import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import type { IOptionSpec, Options } from '../../core/catalogue/spec';
import { SelectField, TextField, type IFieldProblem } from '../components/field';

interface IOptionGroupProps {
  readonly title: string;
  readonly specs: readonly IOptionSpec[];
  readonly initiallyOpen: boolean;
  readonly values: Options;
  /** What the cell says where the user has chosen nothing. */
  readonly defaults: Options;
  readonly problems: ReadonlyMap<string, IFieldProblem>;
  readonly onChange: (name: string, value: string) => void;
  readonly trans: TranslationBundle;
}

/** One group of the option catalogue, as fields that fold away. */
export function OptionGroup(props: IOptionGroupProps): React.JSX.Element {
  const { title, specs, values, problems, trans } = props;
  const chosen = specs.filter(({ name }) => values[name]).length;
  const hasError = specs.some(({ name }) => problems.get(name)?.severity === 'error');
  return (
    <details className="jp-CosmosOptions" open={props.initiallyOpen}>
      <summary>
        {title}
        {chosen > 0 && <span className="jp-CosmosBadge">{trans.__('%1 set', chosen)}</span>}
        {hasError && (
          <span className="jp-CosmosBadge" data-kind="error">
            {trans.__('error')}
          </span>
        )}
      </summary>
      {specs.map(spec => (
        <OptionField key={spec.name} spec={spec} {...props} />
      ))}
    </details>
  );
}

function OptionField(props: IOptionGroupProps & { spec: IOptionSpec }): React.JSX.Element {
  const { spec, values, defaults, problems, onChange, trans } = props;
  const fallback = defaults[spec.name] ?? spec.default;
  const field = {
    label: spec.name.replace(/^spark\.(cosmos|cassandra)\./, ''),
    help: spec.help,
    problem: problems.get(spec.name),
    value: values[spec.name] ?? '',
    onChange: (value: string) => onChange(spec.name, value)
  };
  const listed = spec.type === 'boolean' ? ['true', 'false'] : spec.values;
  if (!listed) {
    const suggestions = spec.type === 'start' ? ['Beginning', 'Now'] : undefined;
    const multiline = spec.type === 'query' || spec.type === 'patch-columns';
    return (
      <TextField
        {...field}
        placeholder={fallback}
        multiline={multiline}
        suggestions={suggestions}
      />
    );
  }
  const choices = [
    { value: '', label: fallback ? trans.__('%1 (default)', fallback) : trans.__('Not set') },
    ...listed.map(value => ({ value }))
  ];
  return <SelectField {...field} choices={choices} />;
}
