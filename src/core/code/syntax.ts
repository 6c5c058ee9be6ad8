import type { HostLanguage } from '../targets';
import { columnReference, commentText, hostString, hostTextBlock, indent } from './quoting';

const LONGEST_ARGUMENTS = 70;

/** An option's value: text, or the code that reads a secret when the cell runs. */
export type OptionValue = string | { readonly code: string };
export type CellOptions = readonly (readonly [name: string, value: OptionValue])[];

/** How Python or Scala spells the few things that cells are made of. */
export class HostSyntax {
  constructor(readonly language: HostLanguage) {}

  string(text: string): string {
    return hostString(text, this.language);
  }

  comment(text: string): string {
    return `${this.language === 'python' ? '#' : '//'} ${commentText(text)}`;
  }

  /** A call of `method`, with a name and a value as its arguments. */
  setting(method: string, name: string, value: OptionValue): string {
    const code = typeof value === 'string' ? this.string(value) : value.code;
    return `${method}(${this.string(name)}, ${code})`;
  }

  /** A call with code as its arguments, one to a line unless they are short. */
  call(method: string, args: readonly string[]): string {
    const line = args.join(', ');
    return line.length <= LONGEST_ARGUMENTS
      ? `${method}(${line})`
      : `${method}(\n${indent(args.join(',\n'), this.language)}\n)`;
  }

  /** The import of one of Spark's SQL functions. */
  importFunction(name: string): string {
    return this.language === 'python'
      ? `from pyspark.sql.functions import ${name}`
      : `import org.apache.spark.sql.functions.${name}`;
  }

  /** A chain of calls, one to a line, optionally assigned to a variable. */
  chain(variable: string | undefined, head: string, calls: readonly string[]): string {
    const tail = calls.map(call => `.${call}`).join('\n');
    if (this.language === 'scala') {
      return `${variable ? `val ${variable} = ` : ''}${head}\n${indent(tail, 'scala')}`;
    }
    return `${variable ? `${variable} = ` : ''}(\n${indent(`${head}\n${tail}`, 'python')}\n)`;
  }

  /** A dict or a `Map` of options, on one line. */
  mapLiteral(options: CellOptions): string {
    const pairs = this._pairs(options).join(', ');
    return this.language === 'python' ? `{${pairs}}` : `Map(${pairs})`;
  }

  /** The same with a line for each option. */
  mapBlock(options: CellOptions): string {
    const listed = indent(this._pairs(options).join(',\n'), this.language);
    return this.language === 'python' ? `{\n${listed},\n}` : `Map(\n${listed}\n)`;
  }

  column(dataFrame: string, name: string): string {
    const reference = this.string(columnReference(name));
    return this.language === 'python' ? `${dataFrame}[${reference}]` : `${dataFrame}(${reference})`;
  }

  sql(statement: string): string {
    return `spark.sql(${hostTextBlock(statement, this.language)})`;
  }

  private _pairs(options: CellOptions): string[] {
    const arrow = this.language === 'python' ? ': ' : ' -> ';
    return options.map(
      ([name, value]) =>
        this.string(name) + arrow + (typeof value === 'string' ? this.string(value) : value.code)
    );
  }
}
