// The command's argument `view`: an IRowView, or its JSON where it holds a large integer.
import * as z from 'zod';

import { VALUE_COLUMN } from '../../core/common/csv';
import { GesturesError } from '../../core/common/errors';
import { parseJson } from '../../core/common/json';
import type { IRowView } from '../../core/gestures/rowview';
import { BARE_VALUE } from '../../core/spark/infer';

// The grid and Spark each have a name for the column of `SELECT VALUE`.
const path = z
  .array(z.string().transform(name => (name === VALUE_COLUMN ? BARE_VALUE : name)))
  .min(1);

const filter = z.discriminatedUnion('operator', [
  z.object({
    path,
    operator: z.enum(['=', '!=', '<', '<=', '>', '>=']),
    value: z.union([z.string(), z.number(), z.bigint(), z.boolean()])
  }),
  z.object({ path, operator: z.literal('contains'), value: z.string() }),
  z.object({ path, operator: z.enum(['is-null', 'is-not-null']) })
]);

const rowView = z.object({
  columns: z.array(path).optional(),
  filters: z.array(filter).optional(),
  sort: z.array(z.object({ path, descending: z.boolean() })).optional()
});

export function readView(argument: unknown): IRowView | undefined {
  const given = typeof argument === 'string' ? parseJson(argument) : argument;
  const { data, error } = rowView.optional().safeParse(given);
  if (error) {
    throw new GesturesError('invalid', `The view is not valid. ${z.prettifyError(error)}`);
  }
  return data;
}
