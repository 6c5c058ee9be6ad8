// What Spark's driver and tasks ask for, under `/v1/spark/`. Only our jar and our Python call it.
import { randomUUID } from 'node:crypto';

import * as z from 'zod';

import { GesturesError } from '../../core/common/errors';
import type { JsonValue } from '../../core/common/json';
import { structType } from '../../core/schema/sparktypes';
import { toJsonLines } from '../../core/spark/jsonlines';
import { filter } from '../../core/spark/pushdown';
import { openCall, sparkRequest, warning, type ISparkCall, type SparkRequest } from '../spark/call';
import { CatalogStatement, catalogRequest } from '../spark/catalog';
import { provideForCell, provideForLink } from '../spark/connectors';
import { describeRead, readsFeed } from '../spark/describe';
import { batchFiles, planFeedBatch } from '../spark/feedbatch';
import { Feeds, feedCursor } from '../spark/feeds';
import { Jobs } from '../spark/jobs';
import { offset } from '../spark/offsets';
import { pageToRows, skippable } from '../spark/rows';
import { planScan, readScanPage, scanCursor } from '../spark/scans';
import { describeSnapshot } from '../spark/snapshots';
import { SAVE_MODES, Write } from '../spark/writes';
import type { IServiceContext } from './context';

/** The key of bytes that follow a reply's JSON, after a line break. */
export const ATTACHMENT = Symbol('attachment');

export interface ISparkReply {
  readonly [ATTACHMENT]?: readonly Buffer[];
}

export interface ISparkRoute {
  readonly request: z.ZodType;
  readonly answer: (request: unknown, signal: AbortSignal) => Promise<ISparkReply>;
}

function route<Request>(
  request: z.ZodType<Request>,
  answer: (request: Request, signal: AbortSignal) => object | Promise<object>
): ISparkRoute {
  return { request, answer: answer as ISparkRoute['answer'] };
}

/** Scala sends `None` as null. */
function optional<T>(schema: z.ZodType<T>): z.ZodType<T | undefined> {
  return schema.nullish().transform(value => value ?? undefined);
}

/** The line of Spark that asks. */
const onSpark = z.object({ spark: z.string().default('3.5') });

const rowsRequest = sparkRequest.extend({
  schema: structType,
  /** For `read_arrow`, which parses whole pages at once. */
  asLines: z.boolean().optional()
});

function inForm(
  { schema, asLines }: z.infer<typeof rowsRequest>,
  { rows, ...rest }: { readonly rows: readonly JsonValue[] }
): object {
  return asLines ? { ...rest, lines: toJsonLines(schema, rows) } : { ...rest, rows };
}

const properties = z.record(z.string(), z.string());
const writeRequest = sparkRequest.extend({ schema: structType, mode: z.enum(SAVE_MODES) });
/** `sources` names the containers that the rows are read from. */
const prepareRequest = writeRequest.extend({ sources: z.array(z.string()).default([]) });

export function sparkRoutes(context: IServiceContext): Record<string, ISparkRoute> {
  const { clients, stores } = context;
  const feeds = new Feeds();
  const jobs = new Jobs();
  const openRead = (request: SparkRequest): ISparkCall =>
    openCall(clients, request, readsFeed(request) ? 'changes' : 'read');
  const openWrite = (request: SparkRequest): ISparkCall => {
    if (request.format !== 'cosmos.oltp') {
      throw new GesturesError('invalid', `${request.format} cannot be written. Use cosmos.oltp.`);
    }
    return openCall(clients, request, 'write');
  };
  /** A step of a job that is under way. Its options have been warned of already. */
  const step = async (
    request: SparkRequest & { write?: string },
    opened: ISparkCall,
    work: (call: ISparkCall) => object | Promise<object>
  ): Promise<object> => {
    const call = { ...opened, warnings: [] };
    const reply = await jobs.run(request, call, async () => work(call), request.write);
    return { ...reply, warnings: call.warnings };
  };

  return {
    describe: route(sparkRequest.extend({ schema: optional(structType) }), (request, signal) =>
      describeRead(request, openRead(request), jobs, signal)
    ),

    plan: route(
      sparkRequest.extend({
        from: optional(offset),
        to: optional(offset),
        files: optional(batchFiles)
      }),
      async request => {
        const call = openRead(request);
        if (request.to) {
          return { cursors: feeds.plan(request.from, request.to) };
        }
        if (!readsFeed(request)) {
          return { cursors: await planScan(call), warnings: call.warnings };
        }
        return step(request, call, opened =>
          planFeedBatch(opened, feeds, request.format, request.files)
        );
      }
    ),

    page: route(
      rowsRequest.extend({
        pruned: z.boolean(),
        filters: z.array(filter),
        cursor: z.union([scanCursor, feedCursor]),
        unparsed: z.boolean().optional(),
        bulk: z.boolean().optional()
      }),
      (request, signal) =>
        step(request, openRead(request), async call => {
          const { schema, cursor } = request;
          if (!Array.isArray(cursor)) {
            return inForm(request, await feeds.readPage(call, schema, cursor, signal));
          }
          const { body, ...page } = await readScanPage(call, { ...request, cursor }, signal);
          return body
            ? { cursor: page.cursor, skippable: skippable(schema), [ATTACHMENT]: body }
            : inForm(request, page);
        })
    ),

    rows: route(rowsRequest.extend({ page: z.string() }), request =>
      step(request, openRead(request), call =>
        inForm(request, pageToRows(call, request.schema, request.page))
      )
    ),

    advance: route(
      sparkRequest.extend({
        origin: offset,
        from: optional(offset),
        bound: optional(offset),
        limited: z.boolean()
      }),
      (request, signal) =>
        step(request, openRead(request), async call => ({
          offset: await feeds.advance(call, request, signal)
        }))
    ),

    snapshot: route(sparkRequest.extend({ tableSchema: optional(structType) }), request =>
      describeSnapshot(context, request, request.tableSchema)
    ),

    prepare: route(prepareRequest, async (request, signal) => {
      const call = openWrite(request);
      const { client, container, warnings } = call;
      const { partitionKey } = await client.describeContainer(container);
      const write = new Write(call, request.schema, request.mode, partitionKey);
      // Writing no rows still fails on a linked service that is read-only, or on a wrong cap.
      await jobs.run(request, call, () => client.write(container, []));
      // Computing a micro-batch twice would count its rows twice.
      const needsDryRun =
        !request.streaming &&
        (await jobs.run(request, call, () => write.needsDryRun(request.sources, signal)));
      return {
        container,
        repeatable: write.repeatable,
        replacesItems: write.replacesItems,
        needsDryRun,
        write: jobs.beginWrite(),
        warnings: [...warnings, ...write.warnings.map(warning)]
      };
    }),

    write: route(
      writeRequest.extend({
        write: z.string(),
        rows: z.custom<JsonValue[]>(Array.isArray),
        batch: z.string().default(randomUUID),
        place: z.string().default(randomUUID),
        dryRun: optional(z.boolean())
      }),
      (request, signal) =>
        step(request, openWrite(request), async call => {
          const { partitionKey } = await call.client.knownContainer(call.container);
          await new Write(call, request.schema, request.mode, partitionKey).send(request, signal);
          stores.wake(call.container);
          return {};
        })
    ),

    'catalog/list': route(catalogRequest, async request => ({
      names: await new CatalogStatement(clients, request).list()
    })),

    'catalog/exists': route(
      catalogRequest.extend({ isNeeded: z.boolean().optional() }),
      async request => ({
        exists: await new CatalogStatement(clients, request).exists()
      })
    ),

    'catalog/describe': route(catalogRequest, async request => ({
      properties: await new CatalogStatement(clients, request).describe()
    })),

    'catalog/create': route(catalogRequest.extend({ properties }), request =>
      new CatalogStatement(clients, request).create(request.properties)
    ),

    'catalog/alter': route(
      catalogRequest.extend({ changes: properties.nullable() }),
      async request => ({
        warnings: await new CatalogStatement(clients, request).alter(request.changes)
      })
    ),

    'catalog/drop': route(
      catalogRequest.extend({ cascade: z.boolean().default(false), views: z.int().default(0) }),
      async request => {
        await new CatalogStatement(clients, request).drop(request.cascade, request.views);
        return {};
      }
    ),

    // These two reply with secrets.
    connect: route(onSpark.extend({ link: z.string() }), ({ link, spark }) =>
      provideForLink(context.links.get(link), spark)
    ),

    provide: route(onSpark.extend({ source: z.string() }), ({ source, spark }) =>
      provideForCell(source, context.links, spark)
    ),

    tally: route(z.object({ write: z.string() }), async ({ write }) => ({
      message: await jobs.describeWrite(write)
    })),

    spending: route(z.object({ application: z.string() }), ({ application }) =>
      jobs.takeSpending(application)
    )
  };
}
