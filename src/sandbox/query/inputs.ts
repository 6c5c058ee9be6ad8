/** FROM and JOIN, which give each alias its values. */

import { badRequest } from '../common/errors';
import type { Value } from '../values/values';
import { spend } from '../values/work';
import type { Expression, IInput } from './ast';
import { compileExpression, type Evaluator, type IEnvironment, type Row } from './expressions';

export interface IInputs {
  /** The outer environment, with the aliases added. */
  readonly environment: IEnvironment;
  readonly aliases: ReadonlyMap<string, Evaluator>;
  /** Reads the first input's value. */
  readonly first?: Evaluator;
  /** Fills the row's slots with each combination of values in turn. */
  readonly combinations: (row: Row) => Iterable<Row>;
}

interface IBinding {
  readonly slot: number;
  readonly values: (row: Row) => Iterable<Value>;
}

const MAX_JOINS = 100;

/** With `overItems`, the first input starts from the item, whatever name the query gives that. */
export function compileInputs(inputs: IInput[], outer: IEnvironment, overItems: boolean): IInputs {
  if (inputs.length > MAX_JOINS + 1) {
    throw badRequest(`A query can have at most ${MAX_JOINS} JOINs.`);
  }
  const { compilation } = outer;
  const aliases = new Map<string, Evaluator>();
  const environment: IEnvironment = {
    ...outer,
    identifier: name => {
      compilation.readsItems ||= aliases.get(name) === readItem;
      return aliases.get(name) ?? outer.identifier(name);
    }
  };
  const bindings: IBinding[] = [];
  const readers = inputs.map((input, at) => {
    const fromItem = overItems && at === 0;
    let read = readItem;
    if (!fromItem || input.iterates || input.collection.kind !== 'identifier') {
      const slot = compilation.newSlot();
      bindings.push({ slot, values: compileValues(input, environment, fromItem) });
      read = row => row[slot];
    }
    if (input.alias !== undefined) {
      if (aliases.has(input.alias)) {
        throw badRequest(`The alias '${input.alias}' is given to more than one input.`);
      }
      aliases.set(input.alias, read);
    }
    return read;
  });

  function* combine(row: Row, at: number): Iterable<Row> {
    const binding = bindings[at];
    if (!binding) {
      yield row;
      return;
    }
    for (const value of binding.values(row)) {
      spend(compilation.stepsPerRow + at);
      row[binding.slot] = value;
      if (value !== undefined) {
        yield* at + 1 < bindings.length ? combine(row, at + 1) : [row];
      }
    }
  }
  const combinations = (row: Row): Iterable<Row> => (bindings.length > 0 ? combine(row, 0) : [row]);
  return { environment, aliases, first: readers[0], combinations };
}

function readItem(row: Row): Value {
  return row[0];
}

function compileValues(
  { collection, iterates }: IInput,
  environment: IEnvironment,
  fromItem: boolean
): IBinding['values'] {
  const values = compileCollection(collection, environment, fromItem);
  if (!iterates) {
    return values;
  }
  return function* (row) {
    for (const value of values(row)) {
      yield* Array.isArray(value) ? value : [];
    }
  };
}

function compileCollection(
  collection: Expression,
  environment: IEnvironment,
  fromItem: boolean
): IBinding['values'] {
  if (collection.kind === 'subquery') {
    return environment.subquery(collection.query, environment, fromItem);
  }
  environment.compilation.readsItems ||= fromItem;
  const path = compileExpression(
    collection,
    fromItem ? { ...environment, identifier: () => readItem } : environment
  );
  return row => [path(row)];
}
