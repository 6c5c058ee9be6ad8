import { z } from 'zod';

import { badRequest, type GatewayError } from '../common/errors';
import { jsonSchema } from '../common/json';
import type { Value } from '../values/values';
import type { Expression } from './ast';

export type QuerySpec = z.infer<typeof querySpecSchema>;

export const querySpecSchema = z.object({
  query: z.string(),
  parameters: z.array(z.object({ name: z.string(), value: jsonSchema.optional() })).nullish()
});

const MAX_NESTING = 256;
const NODES_PER_STEP = 4;

/** What a query and its subqueries share while they are compiled. */
export class Compilation {
  constructor({ parameters }: QuerySpec) {
    this._parameters = new Map(parameters?.map(({ name, value }) => [name, value]));
  }

  /** Whether anything looks at the item. If not, its text need not be parsed. */
  readsItems = false;
  /** Whether the clock or chance has a part in the results. */
  varies = false;

  /** The most that evaluating one row costs, apart from the size of its values. */
  get stepsPerRow(): number {
    return 2 + Math.floor(this._nodes / NODES_PER_STEP);
  }

  /** Reserve a place in the row. The first is the item's. */
  newSlot(): number {
    this._nodes++;
    return ++this._lastSlot;
  }

  /** The value of a literal or a parameter; `undefined` for anything else. */
  constant(expression: Expression): Value {
    if (expression.kind !== 'parameter') {
      return expression.kind === 'literal' ? expression.value : undefined;
    }
    if (!this._parameters.has(expression.name)) {
      throw badRequest(`The parameter ${expression.name} has no value.`);
    }
    return this._parameters.get(expression.name);
  }

  nested<T>(compile: () => T): T {
    this._nodes++;
    if (++this._depth > MAX_NESTING) {
      throw tooDeep();
    }
    const result = compile();
    this._depth--;
    return result;
  }

  private readonly _parameters: ReadonlyMap<string, Value>;
  private _lastSlot = 0;
  private _depth = 0;
  private _nodes = 0;
}

export function tooDeep(): GatewayError {
  return badRequest('The query is nested too deeply.');
}
