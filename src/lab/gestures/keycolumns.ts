// The columns that a store can be partitioned by: the top-level strings, numbers and booleans.
import { sqlName } from '../../core/code/quoting';
import { OptionSet } from '../../core/options/optionset';
import { RESERVED_PREFIX, SYSTEM_COLUMNS } from '../../core/schema/storecolumns';
import { readableColumns } from '../../core/store/readable';
import { TARGETS } from '../../core/targets';
import type { IServiceClient } from '../common/tokens';
import type { IGestureContext } from './request';

export interface IKeyColumn {
  readonly name: string;
  /** As `spark.cosmos.asns.partition.keys` spells it. */
  readonly type: string;
}

/** By the names that a store's schema and a sample's give them. */
const KEY_TYPES = new Map([
  ['string', 'String'],
  ['boolean', 'Boolean'],
  ['long', 'Long'],
  ['integer', 'Integer'],
  ['double', 'Double'],
  ['number', 'Double']
]);

/** Our store knows its columns. Those of Azure's are taken from a sample, which costs RU. */
export async function keyColumnsOf(
  {
    link,
    container,
    target,
    store
  }: Pick<IGestureContext, 'link' | 'container' | 'target' | 'store'>,
  client: IServiceClient,
  signal: AbortSignal
): Promise<IKeyColumn[]> {
  const address = { link: link.name, container: container.name };
  if (TARGETS[target].isLocal) {
    const { columns } = await client.request('stores/files', address, signal);
    return keysAmong(
      readableColumns(columns, new OptionSet(store?.readOptions ?? {})).schema.fields
    );
  }
  const { fields } = await client.request('items/schema', address, signal);
  return keysAmong(
    fields
      .filter(({ path }) => !/[.[]/.test(path))
      .map(({ path, types }) => ({ name: path, type: types.find(type => type !== 'null') }))
  );
}

export function keysOption(keys: readonly IKeyColumn[]): string {
  return keys.map(({ name, type }) => `${sqlName(name)} ${type}`).join(', ');
}

function keysAmong(columns: readonly { name: string; type: unknown }[]): IKeyColumn[] {
  return columns
    .filter(({ name }) => !Object.hasOwn(SYSTEM_COLUMNS, name) && !name.startsWith(RESERVED_PREFIX))
    .flatMap(column => {
      const type = typeof column.type === 'string' && KEY_TYPES.get(column.type);
      return type ? [{ name: column.name, type }] : [];
    });
}
