// Rows, in the form that reading.ts describes, as text for Arrow's JSON reader.
import type { JsonValue } from '../common/json';
import type { IStruct, SparkType } from '../schema/sparktypes';

type Printer = (value: JsonValue) => string;

/**
 * One object to a line, without its nulls. A map is a list of `{key, value}`, a decimal is text,
 * and a double can be NaN or Infinity, which Arrow takes although JSON does not.
 */
export function toJsonLines(schema: IStruct, rows: readonly JsonValue[]): string {
  return rows.map(printerOf(schema)).join('\n');
}

function printerOf(type: SparkType): Printer {
  const print = presentPrinter(type);
  return value => (value === null ? 'null' : print(value));
}

function presentPrinter(type: SparkType): Printer {
  if (typeof type === 'string') {
    return /^(string|binary|decimal.*)$/.test(type) ? value => JSON.stringify(value) : String;
  }
  switch (type.type) {
    case 'struct': {
      const fields = type.fields.map(field => ({
        key: `${JSON.stringify(field.name)}:`,
        print: presentPrinter(field.type)
      }));
      return row => {
        let members = '';
        fields.forEach(({ key, print }, at) => {
          const value = (row as JsonValue[])[at] ?? null;
          if (value !== null) {
            members += `${members && ','}${key}${print(value)}`;
          }
        });
        return `{${members}}`;
      };
    }
    case 'array': {
      const print = printerOf(type.elementType);
      return elements => `[${(elements as JsonValue[]).map(print).join()}]`;
    }
    case 'map': {
      const print = printerOf(type.valueType);
      return map => {
        const [keys, values] = map as [string[], JsonValue[]];
        const entry = (key: string, at: number): string =>
          `{"key":${JSON.stringify(key.toWellFormed())},"value":${print(values[at] ?? null)}}`;
        return `[${keys.map(entry).join()}]`;
      };
    }
  }
}
