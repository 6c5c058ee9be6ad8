// A string column holds any other value as its JSON, so its "7" may be the text or the number.
import { parseJson, stringifyJson, type JsonValue } from '../common/json';

/** The number, boolean, array or object that a string column shows as this text, if there is one. */
export function valueBehind(text: string): JsonValue | undefined {
  if (!/^(?:[[{]|(?:-?\d[\d.e+-]*|true|false)$)/.test(text)) {
    return undefined;
  }
  try {
    const value = parseJson(text);
    return typeof value === 'object' || stringifyJson(value) === text ? value : undefined;
  } catch {
    return undefined;
  }
}
