// The values that the evaluator follows, and the variables that hold them.
import type { IEntry, IReadOrWrite, IWritten } from './model';

export class Scope {
  constructor(
    private readonly _parent?: Scope,
    isFunction = false
  ) {
    this._function = isFunction || !_parent ? this : _parent._function;
  }

  get isTop(): boolean {
    return !this._parent;
  }

  /** Whether code here runs in step with code there, and not at some later call. */
  runsWith(scope: Scope): boolean {
    return this._function === scope._function;
  }

  get(name: string): Value {
    return this._values.has(name) ? this._values.get(name) : this._parent?.get(name);
  }

  set(name: string, value: Value): void {
    this._values.set(name, value);
  }

  /** Make a name unknown here and in every scope around this one. */
  forgetEverywhere(name: string): void {
    this.set(name, undefined);
    this._parent?.forgetEverywhere(name);
  }

  forgetAll(): void {
    this._values.clear();
  }

  /** End a branch. What it set may or may not hold afterwards. */
  leave(): void {
    for (const [name, value] of this._values) {
      if (this._parent?.get(name) !== value) {
        this._parent?.set(name, undefined);
      }
    }
  }

  private readonly _function: Scope;
  private readonly _values = new Map<string, Value>();
}

/** A dict or a `Map`, or the options of a reader or a writer. */
export class OptionMap {
  constructor(readonly owner: Scope) {}

  readonly kind = 'map';
  readonly entries: IEntry[] = [];
  readonly doubtful = new Set<IEntry>();
  /** Whether it may hold entries that are not known. */
  isOpen = false;

  add(entry: IEntry, scope: Scope): void {
    this.entries.push(entry);
    if (scope !== this.owner) {
      this.doubtful.add(entry);
    }
  }

  remove(name: string): void {
    this._keep(entry => entry.name.text.value !== name);
  }

  /** Take the entries of another value, which may be anything. */
  merge(value: Value, scope: Scope): void {
    if (value?.kind !== 'map') {
      this.entries.forEach(entry => this.doubtful.add(entry));
      this.isOpen = true;
      return;
    }
    // An entry that comes again counts from its later place.
    const incoming = new Set(value.entries);
    this._keep(entry => !incoming.has(entry));
    for (const entry of incoming) {
      this.add(entry, scope);
      if (value.doubtful.has(entry)) {
        this.doubtful.add(entry);
      }
    }
    this.isOpen ||= value.isOpen || !scope.runsWith(value.owner);
  }

  /** In place, because the reading holds on to the list. */
  private _keep(isKept: (entry: IEntry) => boolean): void {
    this.entries
      .splice(0)
      .filter(isKept)
      .forEach(entry => this.entries.push(entry));
  }
}

/** A reader or a writer. Spark's are changed in place, so this is too. */
export interface IBuilder {
  readonly kind: 'builder';
  readonly options: OptionMap;
  use: Omit<IReadOrWrite, 'entries' | 'doubtful' | 'isComplete'>;
}

export interface ITextValue extends Pick<IWritten, 'text' | 'literal'> {
  readonly kind: 'text';
}

/** `feed` is a streaming DataFrame that comes from Cosmos DB. `undefined` is anything unknown. */
export type Value = ITextValue | OptionMap | IBuilder | { readonly kind: 'feed' } | undefined;

/** Mark a map as partly unknown, because code that is not evaluated may change it. */
export function markUnknown(value: Value): void {
  const map = value?.kind === 'builder' ? value.options : value;
  if (map?.kind === 'map') {
    map.isOpen = true;
  }
}
