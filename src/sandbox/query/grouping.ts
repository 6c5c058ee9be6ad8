/** GROUP BY and aggregates. */

import { badRequest } from '../common/errors';
import type { IAccumulator, IAggregate } from '../values/aggregates';
import { identityOf, type Value } from '../values/values';
import { spend, spendOn, type Holding } from '../values/work';
import type { Expression } from './ast';
import { compileExpression, type Evaluator, type IEnvironment, type Row } from './expressions';
import type { IInputs } from './inputs';
import { print } from './printer';

/** How a SELECT groups its rows. Its projection reads keys and totals from slots of their own. */
export interface IGrouping {
  readonly keys: readonly { slot: number; evaluate: Evaluator }[];
  readonly aggregates: readonly { slot: number; aggregate: IAggregate; argument: Evaluator }[];
}

interface IGroup {
  readonly keys: Value[];
  readonly accumulators: IAccumulator[];
}

const STEPS_PER_GROUP = 25;
const LONG_TEXT = 1000;
const BYTES_PER_ACCUMULATOR = 200;

/** Compile what is selected. There is a grouping if it has an aggregate or there is a GROUP BY. */
export function compileProjection(
  selected: Expression,
  groupBy: Expression[],
  { environment, aliases }: IInputs
): { project: Evaluator; grouping?: IGrouping } {
  const { compilation } = environment;
  const keys = groupBy.map(key => ({
    slot: compilation.newSlot(),
    evaluate: compileExpression(key, {
      ...environment,
      subquery: () => {
        throw badRequest('GROUP BY cannot hold a subquery.');
      }
    }),
    text: print(key)
  }));
  const keySlots = new Map(keys.map(({ text, slot }) => [text, slot]));
  const keyKinds = new Set(groupBy.map(({ kind }) => kind));
  const aggregates: IGrouping['aggregates'][number][] = [];
  let ungrouped: string | undefined;
  const perGroup: IEnvironment = {
    ...environment,
    grouped: expression => {
      const slot = keyKinds.has(expression.kind) ? keySlots.get(print(expression)) : undefined;
      return slot === undefined ? undefined : row => row[slot];
    },
    identifier: name => {
      ungrouped ??= aliases.has(name) ? name : undefined;
      return environment.identifier(name);
    },
    aggregate: (aggregate, argument) => {
      const slot = compilation.newSlot();
      aggregates.push({ slot, aggregate, argument: compileExpression(argument, environment) });
      return row => row[slot];
    }
  };
  const project = compileExpression(selected, perGroup);
  if (keys.length + aggregates.length === 0) {
    return { project };
  }
  if (ungrouped !== undefined) {
    throw badRequest(
      keys.length > 0
        ? `With GROUP BY, '${ungrouped}' can be selected only as it is grouped, or in an aggregate.`
        : `Beside an aggregate, '${ungrouped}' can be used only within one.`
    );
  }
  return { project, grouping: { keys, aggregates } };
}

/** The groups of one run. */
export class Groups {
  constructor(
    private readonly _grouping: IGrouping,
    private readonly _holding: Holding
  ) {
    // Without GROUP BY there is one group, even of no rows.
    this._only = _grouping.keys.length === 0 ? this._groupOf([]) : undefined;
  }

  add(row: Row): void {
    const { keys, aggregates } = this._grouping;
    const group = this._only ?? this._groupOf(keys.map(key => spendOn(key.evaluate(row))));
    for (let at = 0; at < aggregates.length; at++) {
      const value = spendOn(aggregates[at]?.argument(row));
      if (value !== undefined) {
        const accumulator = group.accumulators[at];
        accumulator?.add(value);
        // Each group's MIN or MAX keeps its value.
        if (!this._only && typeof value === 'string' && value.length > LONG_TEXT) {
          this._holding.add(accumulator?.result() === value ? value.length : 0);
        }
      }
    }
  }

  /** Fill the row's slots for each group in turn, and give the group's keys. */
  *fill(row: Row): Iterable<Value[]> {
    for (const { keys, accumulators } of this._groups.values()) {
      this._grouping.keys.forEach(({ slot }, at) => (row[slot] = keys[at]));
      this._grouping.aggregates.forEach(({ slot }, at) => (row[slot] = accumulators[at]?.result()));
      yield keys;
    }
  }

  private _groupOf(keys: Value[]): IGroup {
    const identity = keys.map(identityOf).join();
    let group = this._groups.get(identity);
    if (!group) {
      const { aggregates } = this._grouping;
      spend(STEPS_PER_GROUP + aggregates.length);
      this._holding.add(2 * identity.length + aggregates.length * BYTES_PER_ACCUMULATOR);
      group = { keys, accumulators: aggregates.map(({ aggregate }) => aggregate.start()) };
      this._groups.set(identity, group);
    }
    return group;
  }

  private readonly _groups = new Map<string, IGroup>();
  private readonly _only?: IGroup;
}
