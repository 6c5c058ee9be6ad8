// Checks the format and options that every call from Spark has, and finds their container.
import * as z from 'zod';

import { appliesTo, findOption } from '../../core/catalogue';
import { DATABASE, ENDPOINT, KEY, LINK } from '../../core/catalogue/account';
import {
  FORMATS,
  type IOptionContext,
  type Operation,
  type Options
} from '../../core/catalogue/spec';
import { OptionSet } from '../../core/options/optionset';
import { throwOnErrors, validateOptions } from '../../core/options/validate';
import { parseRegions } from '../../core/options/values';
import type { Clients } from '../apis/clients';
import type { INoSqlClient } from '../clients/client';
import { traffic } from '../clients/traffic';

const USUAL_READ_CHARGE = 0.04;

export const sparkRequest = z.object({
  format: z.enum(FORMATS),
  streaming: z.boolean(),
  /** Spark's id for the application, under which its RU are added up. */
  application: z.string(),
  options: z.record(z.string(), z.string()),
  /** The `spark.cosmos.*` settings that Spark was started with, and those of the catalog. */
  sparkConf: z.record(z.string(), z.string()),
  /** The database that a catalog's statement names. It takes the place of a linked service's own. */
  database: z.string().optional()
});

export type SparkRequest = z.infer<typeof sparkRequest>;

/** Spark tells the user about each topic once for each DataFrame, write or stream. */
export interface IWarning {
  readonly topic: string;
  readonly message: string;
}

/** One call from Spark: its valid options, and the container that they lead to. */
export interface ISparkCall {
  readonly options: OptionSet;
  readonly client: INoSqlClient;
  readonly container: string;
  readonly warnings: IWarning[];
}

/** The most items to ask for at once. Under a cap a page must not use up seconds of it. */
export function largestPage({ options }: ISparkCall, unlessGiven?: number): number {
  const capped = traffic.getStore()?.cap?.itemsPerRequest(USUAL_READ_CHARGE) ?? Infinity;
  const name = 'spark.cosmos.read.maxItemCount';
  const preferred = options.has(name) ? undefined : unlessGiven;
  return Math.min(preferred ?? options.number(name) ?? 1, capped);
}

export function warning(message: string): IWarning {
  return { topic: message, message };
}

/** Throws the catalogue's message if an option is wrong. */
export function checkOptions(
  request: SparkRequest,
  operation: Operation
): Pick<ISparkCall, 'options' | 'warnings'> {
  const context: IOptionContext = { target: 'local', format: request.format, operation };
  const options = { ...inherited(request, context), ...request.options };
  if (request.database !== undefined && !new OptionSet(options).has(LINK)) {
    options[DATABASE] = request.database;
  }
  const warnings = throwOnErrors(validateOptions(options, context)).map(warning);
  return { options: new OptionSet(options), warnings };
}

export function openCall(
  clients: Clients,
  request: SparkRequest,
  operation: Operation
): ISparkCall {
  const { options, warnings } = checkOptions(request, operation);
  const text = (name: string): string => options.get(name) ?? '';
  const regions =
    options.get('spark.cosmos.preferredRegions') ??
    options.get('spark.cosmos.preferredRegionsList');
  const preference = regions === undefined ? {} : { preferredRegions: parseRegions(regions) };
  const { database } = request;
  const client = options.has(LINK)
    ? clients.forNoSqlLink(text(LINK), {
        ...preference,
        ...(database !== undefined && { database })
      })
    : clients.forEndpoint(text(ENDPOINT), text(KEY), text(DATABASE), preference);
  return { options, warnings, client, container: text('spark.cosmos.container') };
}

/** Spark's own settings stand in for the options that a cell leaves out, as in the connector. */
function inherited({ options, sparkConf }: SparkRequest, context: IOptionContext): Options {
  const given = new OptionSet(options);
  const overridden = given.has(LINK) ? [ENDPOINT, KEY, DATABASE] : [];
  return Object.fromEntries(
    Object.entries(sparkConf).filter(([name]) => {
      const spec = findOption(name);
      return (
        !spec ||
        (appliesTo(spec, context) && !given.has(spec.name) && !overridden.includes(spec.name))
      );
    })
  );
}
