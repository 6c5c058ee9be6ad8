import type { HostLanguage } from '../targets';
import { Builders } from './builders';
import { readConfigure } from './configure';
import { Evaluator } from './evaluate';
import { languageOf, magicOf } from './magics';
import { mentionsCosmos } from './mentions';
import type { ICode, IReading, ISourceCell, IUse } from './model';
import { parsePython } from './python';
import { parseScala } from './scala';
import { Scope } from './scope';
import { readSql } from './sql';
import type { Node } from './syntax';
import { cellText, sliceText } from './text';
import { Trace, TracedScope } from './trace';

/** Code that can take part in a read or a write without naming Cosmos DB. */
const SPARK_CALLS = /\.\s*(options?|load|save|start|sql|conf|config|writeStream)\b|^\s*%run\b/m;
const WORDS = /[\p{L}_][\p{L}\p{N}_]*/gu;

/** Reads notebooks. It keeps what it can of the last one, so that an edit reads few cells. */
export class CellReader {
  /** How many cells it has parsed. */
  parsed = 0;

  /**
   * The uses of each cell of the last reading that shares no option with another cell and makes no
   * setting. A list stays the same object until an edit affects it.
   */
  get closedUses(): (readonly IUse[])[] {
    return Array.from(this._closed.values(), ({ uses }) => uses);
  }

  read(cells: readonly ISourceCell[]): IReading {
    const earlier = this._closed;
    this._closed = new Map();
    const reading: IReading = {
      uses: [],
      overwrites: [],
      settings: [],
      maps: [],
      hasUnseenSettings: false
    };
    if (!cells.some(cell => cell.language && mentionsCosmos(cell.source))) {
      return reading;
    }
    const builders = new Builders(reading.uses);
    const scopes = { python: new TracedScope(), scala: new TracedScope() };
    const programs = this._parseRelevant(cells);
    cells.forEach((cell, index) => {
      const program = programs.get(index);
      const language = program?.language ?? languageOf(cell);
      if (language === 'json') {
        readConfigure({ ...cellText(index, cell.source), language }, reading);
      } else if (language === 'sql') {
        const text = sliceText(cellText(index, cell.source), magicOf(cell.source)?.end ?? 0);
        readSql({ ...text, language }, reading);
      } else if (program) {
        const [scope, kept] = [scopes[program.language], earlier.get(index)];
        const isSame = kept?.program === program && kept.holdsParameters === cell.holdsParameters;
        if (isSame && kept.trace.replay(scope)) {
          reading.uses.push(...kept.uses);
          this._closed.set(index, kept);
        } else {
          this._evaluate(cell, index, program, { reading, builders, scope });
        }
      }
    });
    builders.finish();
    return reading;
  }

  private _evaluate(
    { source, holdsParameters }: ISourceCell,
    index: number,
    program: IProgram,
    { reading, builders, scope }: { reading: IReading; builders: Builders; scope: TracedScope }
  ): void {
    const shared = (): number =>
      reading.overwrites.length +
      reading.settings.length +
      reading.maps.length +
      builders.unfinished;
    const before = {
      shared: shared(),
      uses: reading.uses.length,
      unseen: reading.hasUnseenSettings
    };
    const code: ICode = { ...cellText(index, source), language: program.language };
    const inner = holdsParameters ? new Scope(scope) : scope;
    const trace = (scope.trace = new Trace());
    reading.hasUnseenSettings = false;
    const wasRead = unlessTooDeep(() => {
      new Evaluator(code, reading, builders, inner).run(program.statements);
      return true;
    });
    if (inner !== scope) {
      inner.leave();
    }
    scope.trace = undefined;
    if (/^\s*%run\b/m.test(source) || !wasRead) {
      scope.forgetAll();
      reading.hasUnseenSettings = true;
    }
    if (trace.isClosed && !reading.hasUnseenSettings && shared() === before.shared) {
      const uses = reading.uses.slice(before.uses);
      this._closed.set(index, { program, holdsParameters, trace, uses });
    }
    reading.hasUnseenSettings ||= before.unseen;
  }

  /** Parses the cells that use Spark, and those that share a variable with a later one of them. */
  private _parseRelevant(cells: readonly ISourceCell[]): Map<number, IProgram> {
    const programs = new Map<number, IProgram>();
    const kept = { python: new Map<string, IProgram>(), scala: new Map<string, IProgram>() };
    const wanted = new Set<string>();
    for (const [index, cell] of [...cells.entries()].reverse()) {
      const { source } = cell;
      const language = languageOf(cell);
      if (
        (language === 'python' || language === 'scala') &&
        (mentionsCosmos(source) ||
          SPARK_CALLS.test(source) ||
          source.match(WORDS)?.some(word => wanted.has(word)))
      ) {
        const program =
          kept[language].get(source) ??
          this._programs?.[language].get(source) ??
          this._parse(source, language);
        kept[language].set(source, program);
        programs.set(index, program);
        program.variables.forEach(name => wanted.add(name));
      }
    }
    this._programs = kept;
    return programs;
  }

  private _parse(source: string, language: HostLanguage): IProgram {
    this.parsed++;
    const program = unlessTooDeep(() => {
      const statements = (language === 'python' ? parsePython : parseScala)(source);
      const variables = new Set(statements.flatMap(variablesIn));
      variables.delete('spark');
      return { language, statements, variables };
    });
    const names = source.match(WORDS) ?? [];
    return (
      program ?? {
        language,
        statements: [{ kind: 'forget', start: 0, end: 0, names }],
        variables: new Set()
      }
    );
  }

  private _programs?: Record<HostLanguage, Map<string, IProgram>>;
  private _closed = new Map<number, IClosedCell>();
}

interface IClosedCell {
  readonly program: IProgram;
  readonly holdsParameters?: boolean;
  readonly trace: Trace;
  readonly uses: readonly IUse[];
}

interface IProgram {
  readonly language: HostLanguage;
  readonly statements: Node[];
  /** The variables that it reads. */
  readonly variables: ReadonlySet<string>;
}

/** Code can nest deeper than the stack allows. Such a cell counts as not understood. */
function unlessTooDeep<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    // Firefox has an error of its own for this.
    if (error instanceof RangeError || (error instanceof Error && error.name === 'InternalError')) {
      return undefined;
    }
    throw error;
  }
}

function variablesIn(node: Node): string[] {
  switch (node.kind) {
    case 'name':
      return [node.name];
    case 'join':
      return node.parts.flatMap(variablesIn);
    case 'member':
      return variablesIn(node.object);
    case 'index':
      return [node.object, node.key].flatMap(variablesIn);
    case 'call':
      // Nearly every cell calls print.
      return [...(node.callee.kind === 'name' ? [] : [node.callee]), ...node.args].flatMap(
        variablesIn
      );
    case 'map':
      return node.items.flatMap(variablesIn);
    case 'pair':
      return [node.key, node.value].flatMap(variablesIn);
    case 'binary':
      return [node.left, node.right].flatMap(variablesIn);
    case 'spread':
      return variablesIn(node.value);
    case 'assign':
      return [...(node.target.kind === 'name' ? [] : [node.target]), node.value].flatMap(
        variablesIn
      );
    default:
      return 'body' in node && node.kind !== 'text' ? node.body.flatMap(variablesIn) : [];
  }
}
