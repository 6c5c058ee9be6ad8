/** What clients may say about databases, containers and their throughput. */

import { z } from 'zod';

import { MAX_NAME_LENGTH } from '../common/limits';
import { keyDefinitionSchema } from '../keys/partitionkey';

export type ContainerDefinition = z.infer<typeof containerSchema>;
export type Throughput = z.infer<typeof throughputSchema>;

const MAX_THROUGHPUT = 1_000_000;

const nameSchema = z
  .string()
  .min(1)
  .max(MAX_NAME_LENGTH)
  .refine(name => !/[/\\?#]| $/.test(name), 'cannot hold / \\ ? or #, or end with a space');

export const ttlSchema = z
  .int32()
  .refine(seconds => seconds === -1 || seconds > 0, 'expected -1 or a positive number of seconds');

export const databaseSchema = z.object({ id: nameSchema });

export const containerSchema = z.looseObject({
  id: nameSchema,
  partitionKey: keyDefinitionSchema,
  defaultTtl: ttlSchema.nullish().transform(seconds => seconds ?? undefined),
  // These would change results, so they are refused rather than ignored.
  uniqueKeyPolicy: z
    .object({ uniqueKeys: z.array(z.unknown()).max(0, 'the sandbox has none').optional() })
    .nullish(),
  computedProperties: z.array(z.unknown()).max(0, 'the sandbox has none').nullish()
});

/** Request units per second: fixed, or the most that autoscale may reach. */
export const throughputSchema = z.union(
  [
    z.object({ manual: z.int().min(400).max(MAX_THROUGHPUT).multipleOf(100) }),
    z.object({ autoscale: z.int().min(1000).max(MAX_THROUGHPUT).multipleOf(1000) })
  ],
  'Expected 400 RU/s or more in steps of 100, or for autoscale 1000 or more in steps of 1000, up to a million.'
);

export function peakOf(throughput: Throughput): number {
  return 'manual' in throughput ? throughput.manual : throughput.autoscale;
}
