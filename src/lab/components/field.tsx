import * as React from 'react';

/** What ties a control to its field's label, help and problem. */
interface IControlProps {
  readonly id: string;
  readonly className: string;
  readonly 'aria-describedby': string;
  readonly 'aria-invalid': boolean;
}

export interface IFieldProblem {
  readonly severity: 'error' | 'warning' | 'hint';
  readonly message: string;
}

interface IFieldProps {
  readonly label: string;
  readonly help?: string;
  /** A plain string is an error. */
  readonly problem?: IFieldProblem | string;
}

export function Field(
  props: IFieldProps & { children: (control: IControlProps) => React.ReactNode }
): React.JSX.Element {
  const id = React.useId();
  const problem =
    typeof props.problem === 'string'
      ? { severity: 'error', message: props.problem }
      : props.problem;
  return (
    <div className="jp-CosmosField">
      <label htmlFor={id}>{props.label}</label>
      {props.children({
        id,
        className: 'jp-CosmosInput',
        'aria-describedby': `${id}-notes`,
        'aria-invalid': problem?.severity === 'error'
      })}
      <div id={`${id}-notes`}>
        <div className="jp-CosmosField-problem" data-kind={problem?.severity} aria-live="polite">
          {problem?.message}
        </div>
        {props.help && <div className="jp-CosmosField-help">{props.help}</div>}
      </div>
    </div>
  );
}

interface IValueProps extends IFieldProps {
  readonly value: string;
  readonly onChange: (value: string) => void;
}

interface ITextFieldProps extends IValueProps {
  readonly placeholder?: string;
  readonly type?: 'text' | 'password';
  readonly multiline?: boolean;
  /** Values to offer, though any other can be typed. */
  readonly suggestions?: readonly string[];
}

export function TextField(props: ITextFieldProps): React.JSX.Element {
  const { value, onChange, placeholder, type, multiline, suggestions, ...field } = props;
  const shared = {
    value,
    placeholder,
    spellCheck: false,
    // Browsers ignore "off" on a password, and would fill in the user's Jupyter login.
    autoComplete: type === 'password' ? 'new-password' : 'off',
    onChange: (event: { target: { value: string } }) => onChange(event.target.value)
  };
  return (
    <Field {...field}>
      {control =>
        multiline ? (
          <textarea {...control} {...shared} rows={2} />
        ) : (
          <>
            <input
              {...control}
              {...shared}
              type={type}
              list={suggestions && `${control.id}-list`}
            />
            {suggestions && (
              <datalist id={`${control.id}-list`}>
                {suggestions.map(suggestion => (
                  <option key={suggestion} value={suggestion} />
                ))}
              </datalist>
            )}
          </>
        )
      }
    </Field>
  );
}

interface IChoice {
  readonly value: string;
  readonly label?: string;
  readonly disabled?: boolean;
}

export function SelectField(
  props: IValueProps & { choices: readonly IChoice[] }
): React.JSX.Element {
  const { value, onChange, choices, ...field } = props;
  return (
    <Field {...field}>
      {control => (
        <select {...control} value={value} onChange={event => onChange(event.target.value)}>
          {choices.map(choice => (
            <option key={choice.value} value={choice.value} disabled={choice.disabled}>
              {choice.label ?? choice.value}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

interface ICheckboxProps {
  readonly label: string;
  readonly checked: boolean;
  readonly disabled?: boolean;
  readonly onChange: (checked: boolean) => void;
}

export function Checkbox({ label, onChange, ...state }: ICheckboxProps): React.JSX.Element {
  return (
    <label className="jp-CosmosCheckbox">
      <input type="checkbox" {...state} onChange={event => onChange(event.target.checked)} />
      {label}
    </label>
  );
}
