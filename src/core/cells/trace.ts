import { Scope, type Value } from './scope';

/** What one cell took from the notebook's variables, and what it left in them. */
export class Trace {
  readonly taken = new Map<string, Value>();
  readonly left = new Map<string, Value>();

  /** Whether no map and no builder passes in or out. Other cells can change those in place. */
  get isClosed(): boolean {
    return [...this.taken.values(), ...this.left.values()].every(
      value => value?.kind !== 'map' && value?.kind !== 'builder'
    );
  }

  /** Leave the same variables again, if the cell would be given what it was given then. */
  replay(scope: Scope): boolean {
    for (const [name, value] of this.taken) {
      if (scope.get(name) !== value) {
        return false;
      }
    }
    this.left.forEach((value, name) => scope.set(name, value));
    return true;
  }
}

/** A notebook's variables. */
export class TracedScope extends Scope {
  /** Where to note the reads and the writes. */
  trace?: Trace;

  override get(name: string): Value {
    const value = super.get(name);
    if (this.trace && !this.trace.left.has(name)) {
      this.trace.taken.set(name, value);
    }
    return value;
  }

  override set(name: string, value: Value): void {
    this.trace?.left.set(name, value);
    super.set(name, value);
  }
}
