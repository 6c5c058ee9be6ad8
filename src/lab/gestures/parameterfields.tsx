import * as React from 'react';

import type { IParameter } from '../../core/gestures/generator';
import { SelectField, TextField } from '../components/field';

interface IParameterFieldsProps {
  readonly parameters: readonly IParameter[];
  readonly values: Readonly<Record<string, string>>;
  readonly problems: ReadonlyMap<string, string>;
  readonly onChange: (values: Record<string, string>) => void;
}

/** A field for each of a gesture's parameters. */
export function ParameterFields(props: IParameterFieldsProps): React.JSX.Element {
  const { parameters, values, problems, onChange } = props;
  return (
    <>
      {parameters.map(({ name, label, help, choices, default: fallback }) => {
        const field = {
          label,
          help,
          problem: problems.get(name),
          onChange: (value: string) => onChange({ ...values, [name]: value })
        };
        return choices ? (
          <SelectField
            key={name}
            {...field}
            value={values[name] ?? fallback ?? ''}
            choices={choices.map(value => ({ value }))}
          />
        ) : (
          <TextField key={name} {...field} value={values[name] ?? ''} placeholder={fallback} />
        );
      })}
    </>
  );
}
