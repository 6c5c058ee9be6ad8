import { findOption } from '../catalogue';
import type { Options } from '../catalogue/spec';
import { canonicalValue } from './values';

/** Options looked up by the catalogue's names, however a cell spelt them. */
export class OptionSet {
  constructor(options: Options) {
    for (const [name, value] of Object.entries(options)) {
      const spec = findOption(name);
      this._values.set(spec?.name ?? name, spec ? canonicalValue(spec, value) : value);
    }
  }

  /** Whether the option was given. */
  has(name: string): boolean {
    return this._values.has(name);
  }

  /** The value given, or else the catalogue's default. */
  get(name: string): string | undefined {
    return this._values.get(name) ?? findOption(name)?.default;
  }

  isTrue(name: string): boolean {
    return this.get(name) === 'true';
  }

  number(name: string): number | undefined {
    const value = this.get(name);
    return value === undefined ? undefined : Number(value);
  }

  /** The options given, in the catalogue's spelling. */
  toRecord(): Record<string, string> {
    return Object.fromEntries(this._values);
  }

  private readonly _values = new Map<string, string>();
}
