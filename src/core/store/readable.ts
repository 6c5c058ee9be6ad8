// Which of a store's columns Spark is given. The Delta table itself keeps them all.
import { listOf, quoted } from '../common/text';
import { OptionSet } from '../options/optionset';
import type { IStruct, SparkType } from '../schema/sparktypes';
import { filterFields, struct, type ColumnType, type IStructType } from '../schema/storecolumns';

const ALLOW_SPACES = 'spark.cosmos.allowWhiteSpaceInFieldNames';
const FORBIDDEN = /[:`,;{}()\n\t="]/;

export interface IReadableColumns {
  readonly schema: IStructType;
  /** The names with a space that were left out. */
  readonly spaced: readonly string[];
  /** The names that Spark cannot read, and that were not dropped. */
  readonly forbidden: readonly { readonly name: string; readonly path: string }[];
}

/** Apply `dropColumn` and `allowWhiteSpaceInFieldNames`, at every level. */
export function readableColumns(schema: IStructType, options: OptionSet): IReadableColumns {
  const list = options.get('spark.cosmos.dropColumn');
  const separator = options.get('spark.cosmos.dropMultiColumnSeparator');
  const dropped = new Set(
    (list === undefined ? [] : separator ? list.split(separator) : [list]).map(lower)
  );
  const spaced: string[] = [];
  const forbidden: { name: string; path: string }[] = [];
  const kept = filterFields(schema, (name, path) => {
    if (dropped.has(lower(name))) {
      return false;
    }
    if (FORBIDDEN.test(name)) {
      forbidden.push({ name, path });
      return false;
    }
    if (name.includes(' ') && !options.isTrue(ALLOW_SPACES)) {
      spaced.push(path);
      return false;
    }
    return true;
  });
  return { schema: kept, spaced, forbidden };
}

export function spacedNamesMessage(paths: readonly string[]): string {
  return `Names with a space are left out: ${listOf(paths.map(quoted), 'and')}. To read them, set ${ALLOW_SPACES} to true.`;
}

export function forbiddenNamesMessage(names: readonly string[]): string {
  const settings = Object.entries(dropOptions(names)).map(
    ([name, value]) => `${name} to ${JSON.stringify(value)}`
  );
  return `cosmos.olap cannot read a name that holds any of : \` , ; { } ( ) = " or a tab or line break. Set ${settings.join(', and ')}.`;
}

/** The options with which a load succeeds, and has every column that Spark can read. */
export function optionsToReadAll(schema: IStructType): Record<string, string> {
  const spaces = { [ALLOW_SPACES]: 'true' };
  const { spaced } = readableColumns(schema, new OptionSet({}));
  const { forbidden } = readableColumns(schema, new OptionSet(spaces));
  return { ...(spaced.length > 0 && spaces), ...dropOptions(forbidden.map(({ name }) => name)) };
}

function dropOptions(names: readonly string[]): Record<string, string> {
  const distinct = [...new Set(names)];
  const isFree = (mark: string): boolean =>
    distinct.join(mark).split(mark).length === distinct.length;
  const separator = [';', '|', '~', '<|>'].find(isFree) ?? '\0';
  return {
    ...(distinct.length > 0 && { 'spark.cosmos.dropColumn': distinct.join(separator) }),
    ...(distinct.length > 1 && { 'spark.cosmos.dropMultiColumnSeparator': separator })
  };
}

/** Only the fields that a table was created with, at every level, in the types that they have now. */
export function restrictTo(schema: IStructType, known: IStruct): IStructType {
  const restrictStruct = ({ fields }: IStructType, to: IStruct): IStructType => {
    const current = new Map(fields.map(column => [lower(column.name), column]));
    return struct(
      to.fields.flatMap(({ name, type }) => {
        const column = current.get(lower(name));
        return column ? { ...column, type: restrict(column.type, type) } : [];
      })
    );
  };
  const restrict = (type: ColumnType, to: SparkType): ColumnType => {
    if (typeof type === 'string' || typeof to === 'string') {
      return type;
    }
    if (type.type === 'array' && to.type === 'array') {
      return { ...type, elementType: restrict(type.elementType, to.elementType) };
    }
    return type.type === 'struct' && to.type === 'struct' ? restrictStruct(type, to) : type;
  };
  return filterFields(restrictStruct(schema, known));
}

function lower(text: string): string {
  return text.toLowerCase();
}
