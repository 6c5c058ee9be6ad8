// What Spark's driver and tasks ask for, under `/v1/spark/`. Our jar and kernel are the only clients.
import { randomUUID } from 'node:crypto';

import * as z from 'zod';

import { GesturesError } from '../../core/errors';
import type { JsonValue } from '../../core/json';
import { filter } from '../../core/spark/pushdown';
import { structType } from '../../core/spark/types';
import type { IServiceContext } from '../context';
import { provideForCell, provideForLink } from './connectors';
import { describeRead, readsFeed } from './describe';
import { Feeds, feedCursor, findOrigin } from './feeds';
import { Jobs } from './jobs';
import { offset } from './offsets';
import { planScan, readScanPage, scanCursor } from './scans';
import { describeSnapshot } from './snapshots';
import { openUse, useRequest, warning, type IUse, type UseRequest } from './use';
import { SAVE_MODES, Write } from './writes';

export interface ISparkRoute {
  readonly request: z.ZodType;
  readonly answer: (request: unknown, signal: AbortSignal) => Promise<object>;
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

const writeRequest = useRequest.extend({ schema: structType, mode: z.enum(SAVE_MODES) });
/** `sources` names the containers that the rows are read from. */
const prepareRequest = writeRequest.extend({ sources: z.array(z.string()).default([]) });

export function sparkRoutes(context: IServiceContext): Record<string, ISparkRoute> {
  const { clients, stores } = context;
  const feeds = new Feeds();
  const jobs = new Jobs();
  const openRead = (request: UseRequest): IUse =>
    openUse(clients, request, readsFeed(request) ? 'changes' : 'read');
  const openWrite = (request: UseRequest): IUse => {
    if (request.format !== 'cosmos.oltp') {
      throw new GesturesError('invalid', `${request.format} cannot be written. Use cosmos.oltp.`);
    }
    return openUse(clients, request, 'write');
  };
  /** A step of a job that is under way. Its options have been warned of already. */
  const step = async (
    request: UseRequest & { write?: string },
    opened: IUse,
    work: (use: IUse) => Promise<object>
  ): Promise<object> => {
    const use = { ...opened, warnings: [] };
    const reply = await jobs.run(request, use, () => work(use), request.write);
    return { ...reply, warnings: use.warnings };
  };

  return {
    describe: route(useRequest.extend({ schema: optional(structType) }), (request, signal) =>
      describeRead(request, openRead(request), jobs, signal)
    ),

    plan: route(
      useRequest.extend({ from: optional(offset), to: optional(offset) }),
      async request => {
        const use = openRead(request);
        if (request.to) {
          return { cursors: feeds.plan(request.from, request.to) };
        }
        if (!readsFeed(request)) {
          return { cursors: await planScan(use), warnings: use.warnings };
        }
        return step(request, use, async () => {
          const { id } = await use.client.identifyContainer(use.container);
          const origin = await findOrigin(use, request.format, id);
          const end = await feeds.advance(use, { origin, limited: false });
          return { cursors: feeds.plan(undefined, end) };
        });
      }
    ),

    page: route(
      useRequest.extend({
        schema: structType,
        pruned: z.boolean(),
        filters: z.array(filter),
        cursor: z.union([scanCursor, feedCursor])
      }),
      (request, signal) =>
        step(request, openRead(request), use =>
          Array.isArray(request.cursor)
            ? readScanPage(use, request, request.cursor, signal)
            : feeds.readPage(use, request.schema, request.cursor, signal)
        )
    ),

    advance: route(
      useRequest.extend({
        origin: offset,
        from: optional(offset),
        bound: optional(offset),
        limited: z.boolean()
      }),
      (request, signal) =>
        step(request, openRead(request), async use => ({
          offset: await feeds.advance(use, request, signal)
        }))
    ),

    snapshot: route(useRequest.extend({ tableSchema: optional(structType) }), request =>
      describeSnapshot(context, request, request.tableSchema)
    ),

    prepare: route(prepareRequest, async (request, signal) => {
      const use = openWrite(request);
      const { client, container, warnings } = use;
      const { partitionKey } = await client.describeContainer(container);
      const write = new Write(use, request.schema, request.mode, partitionKey);
      // Writing no rows still fails on a linked service that is read-only, or on a wrong cap.
      await jobs.run(request, use, () => client.write(container, []));
      // Computing a micro-batch twice would count its rows twice.
      const needsDryRun =
        !request.streaming &&
        (await jobs.run(request, use, () => write.needsDryRun(request.sources, signal)));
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
        dryRun: optional(z.boolean())
      }),
      (request, signal) =>
        step(request, openWrite(request), async use => {
          const { partitionKey } = await use.client.knownContainer(use.container);
          await new Write(use, request.schema, request.mode, partitionKey).send(request, signal);
          stores.wake(use.container);
          return {};
        })
    ),

    // These two reply with secrets.
    connect: route(z.object({ link: z.string() }), ({ link }) =>
      provideForLink(context.links.get(link))
    ),

    provide: route(z.object({ source: z.string() }), ({ source }) =>
      provideForCell(source, context.links)
    ),

    tally: route(z.object({ write: z.string() }), async ({ write }) => ({
      message: await jobs.describeWrite(write)
    })),

    spending: route(z.object({ application: z.string() }), ({ application }) =>
      jobs.takeSpending(application)
    )
  };
}
