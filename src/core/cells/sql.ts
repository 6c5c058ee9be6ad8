// The Spark SQL statements that bear on Cosmos DB: tables, inserts and settings.
import { decodeLiteral } from './literals';
import {
  known,
  type ICode,
  type IEntry,
  type IExpression,
  type IReading,
  type IWritten
} from './model';
import { splitTokens, sqlTokens, type ISqlToken } from './sqltokens';
import { HOLE, UNKNOWN_TEXT, sliceText, withHoles, type ISpan } from './text';

/** What Spark or the notebook fills in before the statement runs. */
const VARIABLES = /\$\{[^}]*\}|\$\w+|\{\{[^}]*\}\}|\{\w+\}/g;

export function readSql(code: ICode, reading: IReading): void {
  const tokens = sqlTokens(code.value).filter(token => token.type !== 'comment');
  for (const statement of splitTokens(tokens, ';')) {
    new SqlStatement(code, statement).readInto(reading);
  }
}

class SqlStatement {
  constructor(
    private readonly _code: ICode,
    private readonly _tokens: readonly ISqlToken[]
  ) {
    this._words = _tokens.map(token => token.text.toUpperCase());
  }

  readInto(reading: IReading): void {
    const [verb] = this._words;
    if (verb === 'CREATE' || verb === 'REPLACE') {
      this._create(reading);
    } else if (verb === 'SET') {
      this._set(reading);
    }
    const keyword = this._words.indexOf('OVERWRITE');
    if (this._words[keyword - 1] === 'INSERT') {
      const name = this._nameAfter(keyword);
      reading.overwrites.push({
        keyword: this._between(keyword, keyword),
        table: this._between(name, name)
      });
    }
  }

  private _create(reading: IReading): void {
    const words = this._words;
    const keyword = words.findIndex(word => word === 'TABLE' || word === 'VIEW');
    const name = this._nameAfter(keyword);
    const using = words.indexOf('USING', name);
    const format = this._tokens[using + 1];
    if (keyword < 0 || using < 0 || !format || words.slice(name, using).includes('AS')) {
      return;
    }
    const options = words.indexOf('OPTIONS', using);
    const close = options < 0 ? -1 : this._closing(options + 1);
    const items =
      options < 0
        ? []
        : splitTokens(this._tokens.slice(options + 2, close < 0 ? undefined : close), ',');
    const entries = items.flatMap(item => this._entry(item) ?? []);
    const isPlain = options === using + 2 && close === words.length - 1;
    // A table in a catalog takes its account from there, and its container from its name.
    const isInCatalog =
      (words[name]?.split('.').length ?? 0) > 2 || words.includes('TBLPROPERTIES');
    reading.uses.push({
      isStream: false,
      format: this._written(format),
      schema: words[name + 1] === '(' ? this._between(name + 1, using - 1) : undefined,
      entries,
      doubtful: new Set(),
      isComplete:
        close >= 0 &&
        !isInCatalog &&
        !words[name]?.includes(HOLE) &&
        entries.every(entry => entry.form === 'item' && known(entry.name) !== undefined),
      extent: this._between(0, words.length - 1),
      table: {
        name: this._between(name, name),
        isTemporary: words.slice(0, keyword).some(word => word.startsWith('TEMP')),
        head: isPlain ? this._between(0, name - 1) : undefined
      }
    });
  }

  private _set(reading: IReading): void {
    const [, name, equals, first] = this._tokens;
    if (name && equals?.text === '=' && first) {
      // The rest of the statement is the value as it stands, quotes and all.
      const span = { start: first.start, end: this._tokens.at(-1)?.end ?? first.end };
      const value = this._written({ ...span, type: 'word', text: '' });
      const entry: IEntry = {
        ...this._between(0, this._tokens.length - 1),
        name: this._written(name),
        value,
        form: 'alone'
      };
      reading.settings.push({ entry, isLate: true });
    }
  }

  private _entry(item: readonly ISqlToken[]): IEntry | undefined {
    const [name, ...rest] = item.filter((token, index) => index !== 1 || token.text !== '=');
    const [first] = rest;
    if (!name || name.type === 'mark') {
      return undefined;
    }
    const end = item.at(-1)?.end ?? name.end;
    const isPlain = rest.length === 1 && first?.type !== 'mark';
    const value =
      first && isPlain
        ? this._written(first)
        : { ...this._at({ start: first?.start ?? end, end }), text: UNKNOWN_TEXT };
    // Further tokens are an expression, or the next option after a forgotten comma.
    const form = isPlain || rest[1]?.text === '(' ? 'item' : 'alone';
    return { ...this._at({ start: name.start, end }), name: this._written(name), value, form };
  }

  private _written(token: ISqlToken): IWritten {
    const { start, end, text } = token;
    const quote = text.charAt(0);
    const isQuoted = token.type === 'string' || /^`[^`]*`$/.test(text);
    if (isQuoted && (text.length < 2 || !text.endsWith(quote))) {
      return { ...this._at(token), text: UNKNOWN_TEXT };
    }
    const code = withHoles(sliceText(this._code, start, end), VARIABLES);
    return {
      ...this._at(token),
      text: isQuoted
        ? decodeLiteral(code, { start: 1, end: text.length - 1 }, { quote, isRaw: quote === '`' })
        : code,
      literal: { ...this._at(token), isQuoted }
    };
  }

  private _nameAfter(keyword: number): number {
    let index = keyword + 1;
    while (/^(TABLE|IF|NOT|EXISTS)$/.test(this._words[index] ?? '')) {
      index++;
    }
    return index;
  }

  /** The index of the parenthesis that closes the one at `open`, or -1. */
  private _closing(open: number): number {
    let depth = 0;
    return this._words.findIndex((word, index) => {
      depth += index < open ? 0 : Number(word === '(') - Number(word === ')');
      return index > open && depth === 0 && word === ')';
    });
  }

  private _between(first: number, last: number): IExpression {
    return this._at({ start: this._tokens[first]?.start ?? 0, end: this._tokens[last]?.end ?? 0 });
  }

  private _at({ start, end }: ISpan): IExpression {
    return { code: this._code, start, end };
  }

  private readonly _words: readonly string[];
}
