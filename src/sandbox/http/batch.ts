import { z } from 'zod';

import { BASE_CHARGE, rounded } from '../common/charges';
import { GatewayError, Substatus, Throttled, badRequest, validate } from '../common/errors';
import { jsonSchema } from '../common/json';
import { MAX_BATCH_OPERATIONS } from '../common/limits';
import { formatKey, parseKey, type PartitionKey } from '../keys/partitionkey';
import { OPERATION_TYPES, Operations, type IOutcome } from '../operations/operations';
import { openContainer, type Handler } from './request';
import { requestedKey, requestedScope } from './scope';

const optionalText = z
  .string()
  .nullish()
  .transform(text => text ?? undefined);
const entrySchema = z.object({
  operationType: z.enum(OPERATION_TYPES),
  id: optionalText,
  partitionKey: jsonSchema.optional(),
  resourceBody: jsonSchema.optional(),
  ifMatch: optionalText,
  ifNoneMatch: optionalText
});
const batchSchema = z
  .array(entrySchema)
  .min(1)
  .max(MAX_BATCH_OPERATIONS, `A batch can have at most ${MAX_BATCH_OPERATIONS} operations.`);

type Entry = z.infer<typeof entrySchema>;
type Result = IOutcome | GatewayError;

const RETRY_AFTER_MS = 100;
const NOT_APPLIED: IOutcome = { status: 424, charge: 0 };

/** Serves a bulk request or a transactional batch, either in one SQLite transaction. */
export const runBatch: Handler = (request, account) => {
  const container = openContainer(request, account);
  const scope = requestedScope(request, container);
  const entries = validate(batchSchema, request.json(), 'batch');
  const atomic = request.flag('x-ms-cosmos-batch-atomic');
  const keepGoing = !atomic && request.flag('x-ms-cosmos-batch-continue-on-error');
  const sharedKey = requestedKey(request);
  if (atomic && !sharedKey) {
    throw badRequest('A transactional batch needs a partition key.');
  }

  const results: Result[] = entries.map(() => NOT_APPLIED);
  try {
    account.storage.transaction(() => {
      const operations = new Operations(account.storage, container, { atomic, scope });
      let allowance = (atomic ? undefined : request.conditions.allowance) ?? Infinity;
      for (const [at, entry] of entries.entries()) {
        const result = (results[at] =
          allowance > 0 ? attempt(operations, entry, sharedKey) : new Throttled(RETRY_AFTER_MS));
        allowance -= chargeOf(result);
        if (result instanceof GatewayError && !keepGoing) {
          if (atomic) {
            results.fill(NOT_APPLIED, 0, at);
            throw result;
          }
          return;
        }
      }
    });
  } catch (error) {
    if (!(error instanceof GatewayError)) {
      throw error;
    }
  }

  const texts = results.map((result, at) =>
    formatResult(result, !request.prefersMinimal || entries[at]?.operationType === 'Read')
  );
  return {
    status: results.some(result => result instanceof GatewayError) ? 207 : 200,
    charge: rounded(results.reduce((sum, result) => sum + chargeOf(result), 0)),
    body: `[${texts.join(',')}]`
  };
};

function attempt(operations: Operations, entry: Entry, sharedKey?: PartitionKey): Result {
  const { operationType: type, id, resourceBody: body, ifMatch, ifNoneMatch } = entry;
  try {
    return operations.run({ type, key: keyOf(entry, sharedKey), id, body, ifMatch, ifNoneMatch });
  } catch (error) {
    if (error instanceof GatewayError) {
      return error;
    }
    throw error;
  }
}

function keyOf({ partitionKey }: Entry, sharedKey?: PartitionKey): PartitionKey {
  // In a transactional batch, the JavaScript SDK passes on whatever its caller put here.
  const own =
    typeof partitionKey === 'string' && partitionKey.startsWith('[')
      ? parseKey(partitionKey)
      : undefined;
  if (own && sharedKey && formatKey(own) !== formatKey(sharedKey)) {
    const message = "The operation's partition key differs from the batch's.";
    throw new GatewayError(400, message, Substatus.keyMismatch);
  }
  return sharedKey ?? own ?? [];
}

function chargeOf(result: Result): number {
  if (result instanceof GatewayError) {
    return result instanceof Throttled ? 0 : BASE_CHARGE;
  }
  return result.charge;
}

function formatResult(result: Result, withBody: boolean): string {
  const common = { statusCode: result.status, requestCharge: chargeOf(result) };
  if (result instanceof GatewayError) {
    const { substatus: subStatusCode, message } = result;
    const retryAfterMilliseconds = result instanceof Throttled ? result.retryAfterMs : undefined;
    return JSON.stringify({ ...common, subStatusCode, message, retryAfterMilliseconds });
  }
  const text = JSON.stringify({ ...common, eTag: result.etag });
  return withBody && result.body ? `${text.slice(0, -1)},"resourceBody":${result.body}}` : text;
}
