import * as React from 'react';

interface INumberInputProps {
  readonly label: string;
  readonly title?: string;
  /** What applies while the input is empty or wrong. */
  readonly fallback: number;
  readonly integer?: boolean;
  readonly onChange: (value: number | undefined) => void;
}

/** A positive number, typed beside its label. */
export function NumberInput(props: INumberInputProps): React.JSX.Element {
  const { label, title, fallback, integer, onChange } = props;
  return (
    <label className="jp-CosmosNumber" title={title}>
      {label}
      <input
        className="jp-CosmosInput"
        type="number"
        min={integer ? 1 : 0.01}
        step={integer ? 1 : 'any'}
        placeholder={String(fallback)}
        onChange={({ target }) =>
          onChange(target.value !== '' && target.validity.valid ? target.valueAsNumber : undefined)
        }
      />
    </label>
  );
}
