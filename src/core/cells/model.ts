// The reads, writes and settings found in a notebook. Checks, completion and conversion use only this.
import type { Language } from '../targets';
import { HOLE, type IRange, type ISpan, type IText } from './text';

/** A code cell, or a whole script. */
export interface ISourceCell {
  readonly source: string;
  /** Its language unless a magic says otherwise. Left out for text and for other languages. */
  readonly language?: Language;
  /** Whether a pipeline sets its variables, so that the values written are only stand-ins. */
  readonly holdsParameters?: boolean;
}

/** A cell's source, or SQL within one of its strings. */
export interface ICode extends IText {
  readonly language: Language | 'json';
}

export interface IExpression extends ISpan {
  readonly code: ICode;
}

/** An expression, and what it stands for. */
export interface IWritten extends IExpression {
  readonly text: IText;
  /** The one literal that spells it, here or where a variable was set. */
  readonly literal?: IExpression & { readonly isQuoted: boolean };
}

/** One option or setting. */
export interface IEntry extends IExpression {
  readonly name: IWritten;
  readonly value: IWritten;
  /**
   * How it stands among its like: as a `call` in a chain, as an `item` or a `keyword` argument
   * between commas, as a `statement`, or `alone`, where it cannot be taken out.
   */
  readonly form: 'call' | 'item' | 'keyword' | 'statement' | 'alone';
}

/** A read, a write or a table, of any format. */
export interface IReadOrWrite {
  /** Left out for a table, and for a chain whose start is out of sight. */
  readonly direction?: 'read' | 'write';
  readonly isStream: boolean;
  readonly format?: IWritten;
  readonly mode?: IWritten;
  readonly outputMode?: IWritten;
  readonly schema?: IExpression;
  /** In the order given, with those that later ones override. */
  readonly entries: readonly IEntry[];
  /** The entries that may not be in force when it runs. */
  readonly doubtful: ReadonlySet<IEntry>;
  /** Whether nothing more can reach it from code that was not followed. */
  readonly isComplete: boolean;
  /** From the start of the chain or statement to its end. */
  readonly extent: IExpression;
  /** The call that runs it, from its dot on. */
  readonly ending?: IExpression & { readonly method: string };
  /** Whether it writes a stream that comes from Cosmos DB. */
  readonly isFedByCosmos?: boolean;
  /** Whether it stands in a branch or a function, and so may never run. */
  readonly isOptional?: boolean;
  readonly table?: ITable;
}

export interface ITable {
  readonly name: IExpression;
  readonly isTemporary: boolean;
  /** From `CREATE` to the name, unless the statement has clauses that only a table can have. */
  readonly head?: IExpression;
}

/** An `INSERT OVERWRITE`. */
interface IOverwrite {
  readonly keyword: IExpression;
  readonly table: IExpression;
}

/** A setting of the Spark session. */
export interface ISetting {
  readonly entry: IEntry;
  /** Whether it is made after Spark has started. */
  readonly isLate: boolean;
}

export interface IReading {
  readonly uses: IReadOrWrite[];
  readonly overwrites: IOverwrite[];
  readonly settings: ISetting[];
  /** Dicts and maps with Cosmos DB options, whether or not a use takes them. */
  readonly maps: (readonly IEntry[])[];
  /** Whether code that was not followed may have made more settings. */
  hasUnseenSettings: boolean;
}

/** What an expression stands for, if all of that is known. */
export function known(written: IWritten | undefined): string | undefined {
  return written?.text.value.includes(HOLE) ? undefined : written?.text.value;
}

export function sourceOf({ code, start, end }: IExpression): string {
  return code.value.slice(start, end);
}

/** Where an expression stands. One that spans joined strings is given by its start. */
export function rangeOf({ code, start, end }: IExpression): IRange {
  const spot = code.locate(start, end) ?? code.locate(start, start);
  return { cell: spot?.cell ?? 0, start: spot?.start ?? 0, end: spot?.end ?? 0 };
}

/** Where a value, or a part of it, is spelt out, or else the expression that yields it. */
export function rangeOfText(written: IWritten, part?: readonly [number, number]): IRange {
  const [from, to] = part ?? [0, written.text.value.length];
  const spot = from < to ? written.text.locate(from, to) : undefined;
  return spot ? { cell: spot.cell, start: spot.start, end: spot.end } : rangeOf(written);
}

/** Whether a value is spelt out where it is used, and not taken from a variable. */
export function isSpeltHere({ literal, code, start }: IWritten): boolean {
  return literal?.code === code && literal.start === start;
}

/** Where a value stands in this one use: within its quotes, or as the variable that gives it. */
export function rangeHere(written: IWritten): IRange {
  return isSpeltHere(written) ? rangeOfText(written) : rangeOf(written);
}

/** The entry that is in force for an option, in any letter case. */
export function entryOf(entries: readonly IEntry[], name: string): IEntry | undefined {
  return entries.findLast(entry => entry.name.text.value.toLowerCase() === name.toLowerCase());
}

/** A table's name as Spark compares it. */
export function tableKey(name: IExpression): string {
  return sourceOf(name)
    .replace(/[`\s]/g, '')
    .toLowerCase()
    .replace(/^default\./, '');
}

/** What the connector's `cassandraFormat(table, keyspace)` stands for. */
export const CASSANDRA_FORMAT = 'org.apache.spark.sql.cassandra';
