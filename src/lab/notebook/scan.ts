// What a notebook's text says of its DataFrames. Cells that have not run are known only this way.
import type { KernelFrame } from '../../core/contract/kernel';
import type { Language } from '../../core/targets';

export interface ICodeCell {
  readonly language: Language;
  readonly source: string;
}

/** A DataFrame, or in SQL a view. It has columns where a kernel has told them. */
export type Frame = Omit<KernelFrame, 'columns'> & Partial<Pick<KernelFrame, 'columns'>>;

const LITERALS: Record<Language, RegExp> = {
  python: /#.*|"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g,
  scala: /\/\/.*|\/\*[^]*?\*\/|"""[^]*?"""|"(?:\\.|[^"\\\n])*"|'\\?.'/g,
  sql: /--.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g
};

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const ASSIGNMENT = new RegExp(`^(?:\\s*va[lr] +)?(${NAME}) *(?::[^=]+)?=(?!=)(.*)$`, 'u');
const SQL_NAME = '(`(?:[^`]|``)+`|\\w+)';
const CREATION = new RegExp(
  String.raw`\bCREATE\s+(?:OR\s+REPLACE\s+)?(?:TEMP(?:ORARY)?\s+)?(VIEW|TABLE)\s+(?:IF\s+NOT\s+EXISTS\s+)?${SQL_NAME}(?![\w.])`,
  'gi'
);
const VIEW_CALL = new RegExp(
  String.raw`(${NAME})?\.create(?:OrReplace)?TempView\(\s*["']([^"'\n]+)["']`,
  'gu'
);

/** The methods that give a DataFrame, when the chain starts from one or from the session. */
const FRAME_METHODS = new Set(
  `load table sql range createDataFrame toDF json csv parquet orc text jdbc select selectExpr filter
  where withColumn withColumns withColumnRenamed withColumnsRenamed drop dropDuplicates dropna fillna
  fill replace distinct limit sort orderBy join crossJoin union unionAll unionByName subtract except
  exceptAll intersect agg sample repartition coalesce cache persist alias as withWatermark
  transform`.split(/\s+/)
);

/**
 * The DataFrames and views that the cells leave behind, the latest last.
 *
 * A kernel knows what no text shows, such as a function's result. Its frames come first, unless a
 * cell assigns them.
 */
export function framesIn(cells: readonly ICodeCell[], known: readonly Frame[] = []): Frame[] {
  const keyOf = (language: Language, name: string): string => `${language} ${name}`;
  const inKernel = new Map(known.map(frame => [keyOf(frame.language, frame.name), frame]));
  const frames = new Map(inKernel);
  const assign = (language: Language, name: string, streaming: boolean | undefined): void => {
    const key = keyOf(language, name);
    const frame =
      inKernel.get(key) ?? (streaming === undefined ? undefined : { language, name, streaming });
    frames.delete(key);
    if (frame) {
      frames.set(key, frame);
    }
  };

  for (const { language, source } of cells) {
    const find = (name = ''): Frame | undefined => frames.get(keyOf(language, name));
    for (const statement of language === 'sql' ? [] : statementsOf(source, language)) {
      const [, name, expression = ''] = ASSIGNMENT.exec(statement) ?? [];
      if (name) {
        assign(language, name, streamingOf(expression, find));
      }
    }
    const code = withoutComments(source, language);
    for (const [, receiver, view = ''] of code.matchAll(VIEW_CALL)) {
      assign('sql', view, find(receiver)?.streaming ?? false);
    }
    for (const [, kind = '', name = ''] of code.matchAll(CREATION)) {
      // A write's own sink is no source for the next write.
      if (kind.toUpperCase() === 'VIEW' && !/_sink(?:_\d+)?$/.test(name)) {
        assign('sql', unquote(name), false);
      }
    }
  }
  return [...frames.values()];
}

/** The tables and views that the cells create. */
export function tablesIn(cells: readonly ICodeCell[]): string[] {
  return cells.flatMap(({ language, source }) =>
    [...withoutComments(source, language).matchAll(CREATION)].map(([, , name = '']) =>
      unquote(name)
    )
  );
}

/** Every word of the cells. A name that is none of them overwrites nothing, however it was bound. */
export function wordsIn(cells: readonly ICodeCell[]): string[] {
  return cells.flatMap(({ source }) => source.match(/[\p{L}\p{N}_]+/gu) ?? []);
}

/** Whether an expression is a streaming DataFrame, or nothing if it is no DataFrame. */
function streamingOf(
  expression: string,
  find: (name?: string) => Frame | undefined
): boolean | undefined {
  const [head, ...calls] = expression.replace(/\(\)|\s/g, '').split('.');
  const last = calls.at(-1);
  if (last === undefined) {
    // Another name for a DataFrame, and not one of its columns.
    return find(expression.trim())?.streaming;
  }
  if (calls.some(call => /^(?:write|writeStream|rdd|toPandas|collect)$/.test(call))) {
    return undefined;
  }
  const isGroupTotal = calls.includes('groupBy') && /^(?:count|sum|avg|min|max)$/.test(last);
  if (!FRAME_METHODS.has(last) && !isGroupTotal) {
    return undefined;
  }
  if (head === 'spark' || calls.includes('toDF')) {
    return calls.includes('readStream') || (find(head)?.streaming ?? false);
  }
  return find(head)?.streaming;
}

/** A cell's top-level statements, one to a line, without literals and with empty argument lists. */
function statementsOf(source: string, language: Language): string[] {
  let outline = '';
  // Parentheses around a whole chain only group it, so what is in them stays.
  const open: ('group' | 'arguments')[] = [];
  for (const character of source.replace(LITERALS[language], '').replace(/\\\r?\n/g, ' ')) {
    const isHidden = open.includes('arguments');
    if ('([{'.includes(character)) {
      const isGroup = character === '(' && !isHidden && /=\s*$/.test(outline.slice(-20));
      open.push(isGroup ? 'group' : 'arguments');
      outline += isGroup || isHidden ? '' : '()';
    } else if (')]}'.includes(character)) {
      open.pop();
    } else if (!isHidden) {
      outline += character === '\n' && open.length > 0 ? ' ' : character;
    }
  }
  return outline.replace(/\n\s*\.|\.[ \t\r]*\n/g, '.').split(/\r?\n|; */);
}

function withoutComments(source: string, language: Language): string {
  return source.replace(LITERALS[language], text => (/^["']/.test(text) ? text : ''));
}

function unquote(name: string): string {
  return name.startsWith('`') ? name.slice(1, -1).replaceAll('``', '`') : name;
}
