// Points reads of the analytical store at a Delta table: a mirror of ours, or Fabric's own.
import { CONTAINER, LINK } from '../catalogue/account';
import { known, rangeOf, sourceOf, type IReading } from '../cells/model';
import { addImport, replaceCode, together, type Change } from '../cells/rewrite';
import { ddlType } from '../code/ddl';
import { tableFor, unusedName } from '../code/names';
import { sqlName, sqlString } from '../code/quoting';
import { HostSyntax } from '../code/syntax';
import { listOf, quoted } from '../common/text';
import { generateCell } from '../generate/generate';
import { mirrorTable } from '../gestures/request';
import { KEY_COLUMN } from '../nosql/mirrorcode';
import { portableSchema } from '../nosql/pinning';
import { isNeedlessOn } from '../options/dialects';
import type { ICosmosUse } from '../rules/cosmosuse';
import { TARGETS } from '../targets';
import type { Accounts } from './accounts';
import type { IConversion, IConversionRequest, INote, IStep, IStorePlan } from './conversion';
import { isSameSource, storeReads } from './storeplans';

/** Options that say where the store is, or how to reach it. */
const ADDRESS = /\.(accountEndpoint|accountKey|database|auth\..*|preferredRegions(List)?)$/i;

/** The table that takes a store's place. */
interface IStandIn {
  readonly table: string;
  /** What a view selects. */
  readonly columns: readonly string[];
  /** What follows `spark.table(…)` in Python and Scala. */
  readonly calls: (syntax: HostSyntax) => { calls: string[]; imports?: string };
  readonly notes: readonly Omit<INote, 'place'>[];
  /** The cell that fills it. */
  readonly cell?: string;
}

function mirrorFor(plan: IStorePlan, use: ICosmosUse, table: string, context: IContext): IStandIn {
  const { request, accounts, step } = context;
  const { to, runtime, language, isScript } = request;
  const host = language === 'scala' ? 'scala' : 'python';
  const { source } = generateCell({
    gesture: 'mirror',
    target: to,
    runtime,
    language: host,
    notebookLanguage: host,
    link: accounts.forUse(use).link,
    container: { ...plan.details, name: plan.container },
    parameters: { table, run: 'once' }
  });
  const magic = language === 'sql' ? TARGETS[to].magics?.python : '';
  const cell = isScript || magic === undefined ? undefined : `${magic}\n${source}`.trimStart();
  const filling = cell
    ? 'A new cell above brings it up to date, and pays RU once for each change. Without its trigger that cell keeps running.'
    : `Fill it with the cell of: cosmos-gestures generate mirror LINK CONTAINER --target ${to} --set table=${table}`;
  const deletes = plan.details?.hasAllVersions
    ? ''
    : ` Deletes are missed, because the account ${plan.details ? 'has no' : 'could not be asked for the'} change feed of all versions and deletes.`;
  if (cell) {
    accounts.advise(use, cell, step);
  }
  return {
    table,
    columns: ['*'],
    calls: syntax => ({ calls: [`drop(${syntax.string(KEY_COLUMN)})`] }),
    cell,
    notes: [
      {
        kind: cell ? 'changed' : 'to-do',
        message: `cosmos.olap became the Delta table ${table}, which costs no RU to read.${deletes} ${filling}`
      }
    ]
  };
}

/** Fabric keeps nested objects and arrays as JSON text. */
function fabricTableFor({ container, schema }: IStorePlan, database: string): IStandIn {
  const table = sqlName(`${database}_${container}`);
  const fields = schema ? portableSchema(schema).schema.fields : [];
  const parsed = new Map(
    fields.flatMap(({ name, type }) =>
      typeof type === 'string'
        ? []
        : [[name, `from_json(${sqlName(name)}, ${sqlString(ddlType(type))})`] as const]
    )
  );
  // Spark 3 cannot replace one column of `*`.
  const columns = [...fields.map(({ name }) => name), '_rid', '_ts'].map(name =>
    [parsed.get(name) ?? [], sqlName(name)].flat().join(' AS ')
  );
  const nesting = schema
    ? parsed.size > 0 && 'from_json parses them, by the types of a sample.'
    : 'parse them with from_json. The account could not be asked for their types.';
  return {
    table,
    columns: parsed.size > 0 ? columns : ['*'],
    calls: syntax => {
      const isPython = syntax.language === 'python';
      const expr = isPython ? 'expr' : 'org.apache.spark.sql.functions.expr';
      return {
        calls: [...parsed].map(
          ([name, sql]) => `withColumn(${syntax.string(name)}, ${expr}(${syntax.string(sql)}))`
        ),
        imports: isPython && parsed.size > 0 ? syntax.importFunction('expr') : undefined
      };
    },
    notes: [
      {
        kind: 'changed',
        message: `cosmos.olap became ${table}, the table of Fabric's mirroring, which costs no RU.${nesting ? ` Its nested columns are JSON text: ${nesting}` : ''}`
      },
      {
        kind: 'to-do',
        message: `Mirror ${quoted(container)} into Fabric, which needs continuous backup, and give the notebook's lakehouse a shortcut to it named ${table}.`
      }
    ]
  };
}

/** The variable that holds the session, if the read is one chain of calls from it. */
function sessionOf({ extent, ending }: ICosmosUse): string | undefined {
  return (
    ending && /^(\w+)[\s\\]*\.[\s\\]*read[\s\\]*\.(?![^]*\n[^\s.)])/.exec(sourceOf(extent))?.[1]
  );
}

/** A table with clauses of its own cannot be a view. */
function isReplaceable(use: ICosmosUse): boolean {
  const { table } = use;
  return table ? table.head !== undefined || table.isTemporary : sessionOf(use) !== undefined;
}

function readInstead(use: ICosmosUse, standIn: IStandIn): Change {
  const { extent, table } = use;
  if (table) {
    const name = sourceOf(table.name);
    const view = `CREATE OR REPLACE ${name.includes('.') ? '' : 'TEMPORARY '}VIEW ${name}`;
    // One line, since the statement may stand in a short string.
    return replaceCode(
      extent,
      `${view} AS SELECT ${standIn.columns.join(', ')} FROM ${standIn.table}`
    );
  }
  const syntax = new HostSyntax(extent.code.language === 'scala' ? 'scala' : 'python');
  const { calls, imports } = standIn.calls(syntax);
  const head = `${sessionOf(use) ?? ''}.table(${syntax.string(standIn.table)})`;
  const code = calls.length > 1 ? syntax.chain(undefined, head, calls) : [head, ...calls].join('.');
  return together(addImport(extent.code, imports), replaceCode(extent, code));
}

function droppedOptions(
  { entries }: ICosmosUse,
  { to }: IConversionRequest
): Omit<INote, 'place'>[] {
  const names = entries
    .filter(({ name, value }) => !isNeedlessOn(name.text.value, known(value), to))
    .map(({ name }) => name.text.value)
    .filter(
      name =>
        !ADDRESS.test(name) &&
        ![LINK, CONTAINER].some(own => own.toLowerCase() === name.toLowerCase())
    );
  const message = `A Delta table has no ${listOf(names, 'or')}. Do the same with DataFrame calls.`;
  return names.length > 0 ? [{ kind: 'to-do', message }] : [];
}

interface IContext {
  readonly request: IConversionRequest;
  readonly accounts: Accounts;
  readonly step: IStep;
}

/** It returns the cells that fill the mirrors. What it leaves alone goes to the live container. */
export function redirectStores(reading: IReading, context: IContext): IConversion['added'] {
  const { request, accounts, step } = context;
  const standIns = new Map<IStorePlan, IStandIn>();
  const tables: string[] = [];
  return storeReads(reading, request.links).flatMap(({ use, source }) => {
    const plan = request.stores?.find(candidate => isSameSource(candidate, source));
    if (!plan || plan.choice === 'live') {
      return [];
    }
    const place = rangeOf(use.format);
    if (!isReplaceable(use)) {
      const message =
        'This read is not one chain or one plain statement, so it could not be pointed at a Delta table.';
      step.notes.push({ kind: 'to-do', message, place });
      return [];
    }
    const earlier = standIns.get(plan);
    const table = unusedName(
      tableFor(mirrorTable({ container: { name: plan.container } })),
      tables
    );
    const standIn =
      earlier ??
      (plan.choice === 'mirror'
        ? mirrorFor(plan, use, table, context)
        : fabricTableFor(plan, accounts.peek(use).link.database));
    standIns.set(plan, standIn);
    tables.push(table);
    step.changes.push(readInstead(use, standIn) ?? []);
    const notes = [...(earlier ? [] : standIn.notes), ...droppedOptions(use, request)];
    step.notes.push(...notes.map(note => ({ ...note, place })));
    return !earlier && standIn.cell
      ? { before: rangeOf(use.extent).cell, source: standIn.cell }
      : [];
  });
}
