// What every request from Spark starts with: a format and its options.
import * as z from 'zod';

import { appliesTo, findOption } from '../../core/options/catalogue';
import { OptionSet } from '../../core/options/optionset';
import {
  FORMATS,
  type IOptionContext,
  type Operation,
  type Options
} from '../../core/options/spec';
import { throwOnErrors, validateOptions } from '../../core/options/validate';
import { parseRegions } from '../../core/options/values';
import type { INoSqlClient } from '../clients/client';
import type { Clients } from '../clients/clients';
import { traffic } from '../clients/traffic';

const USUAL_READ_CHARGE = 0.04;
const LINK = 'spark.synapse.linkedService';
const ENDPOINT = 'spark.cosmos.accountEndpoint';
const KEY = 'spark.cosmos.accountKey';
const DATABASE = 'spark.cosmos.database';

export const useRequest = z.object({
  format: z.enum(FORMATS),
  streaming: z.boolean(),
  /** Spark's id for the application, under which its RU are added up. */
  application: z.string(),
  options: z.record(z.string(), z.string()),
  /** The `spark.cosmos.*` settings that Spark was started with. */
  sparkConf: z.record(z.string(), z.string())
});

export type UseRequest = z.infer<typeof useRequest>;

/** Spark tells the user about each topic once for each DataFrame, write or stream. */
export interface IWarning {
  readonly topic: string;
  readonly message: string;
}

/** Options that are valid, and the container that they lead to. */
export interface IUse {
  readonly options: OptionSet;
  readonly client: INoSqlClient;
  readonly container: string;
  readonly warnings: IWarning[];
}

/** The most items to ask for at once. Under a cap a page must not use up seconds of it. */
export function largestPage({ options }: IUse): number {
  const capped = traffic.getStore()?.cap?.itemsPerRequest(USUAL_READ_CHARGE) ?? Infinity;
  return Math.min(options.number('spark.cosmos.read.maxItemCount') ?? 1, capped);
}

export function warning(message: string): IWarning {
  return { topic: message, message };
}

/** Throws the catalogue's message if an option is wrong. */
export function checkUse(
  request: UseRequest,
  operation: Operation
): Pick<IUse, 'options' | 'warnings'> {
  const context: IOptionContext = { target: 'local', format: request.format, operation };
  const options = { ...inherited(request, context), ...request.options };
  const warnings = throwOnErrors(validateOptions(options, context)).map(warning);
  return { options: new OptionSet(options), warnings };
}

export function openUse(clients: Clients, request: UseRequest, operation: Operation): IUse {
  const { options, warnings } = checkUse(request, operation);
  const text = (name: string): string => options.get(name) ?? '';
  const regions =
    options.get('spark.cosmos.preferredRegions') ??
    options.get('spark.cosmos.preferredRegionsList');
  const preference = regions === undefined ? {} : { preferredRegions: parseRegions(regions) };
  const client = options.has(LINK)
    ? clients.forNoSqlLink(text(LINK), preference)
    : clients.forEndpoint(text(ENDPOINT), text(KEY), text(DATABASE), preference);
  return { options, warnings, client, container: text('spark.cosmos.container') };
}

/** Spark's own settings stand in for the options that a cell leaves out, as in the connector. */
function inherited({ options, sparkConf }: UseRequest, context: IOptionContext): Options {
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
