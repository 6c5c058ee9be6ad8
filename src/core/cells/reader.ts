import type { HostLanguage } from '../targets';
import { Builders } from './builders';
import { readConfigure } from './configure';
import { Evaluator } from './evaluate';
import { languageOf, magicOf } from './magics';
import type { ICode, IReadOrWrite, IReading, ISourceCell } from './model';
import { parseProgram, unlessTooDeep, wordsIn, type IProgram } from './program';
import { Scope } from './scope';
import { sectionsOf, type ISection } from './sections';
import { readSql } from './sql';
import { sliceText } from './text';
import { Trace, TracedScope } from './trace';

/** Code that can take part in a read or a write without naming Cosmos DB. */
const SPARK_CALLS = /\.\s*(options?|load|save|start|sql|conf|config|writeStream)\b|^\s*%run\b/m;

/** What is known of a section of code. It is kept for as long as its cell stays as it is. */
interface IKeptSection extends ISection {
  readonly kind: ICode['language'];
  readonly usesSpark: boolean;
  words?: readonly string[];
  program?: IProgram;
  /** What reading it gave, if it shares no option with another section and makes no setting. */
  closed?: { readonly trace: Trace; readonly uses: readonly IReadOrWrite[] };
}

interface IKeptCell {
  readonly cell: ISourceCell;
  readonly sections: readonly IKeptSection[];
}

/** One pass over a notebook. */
interface IPass {
  readonly reading: IReading;
  readonly builders: Builders;
  readonly scopes: Readonly<Record<HostLanguage, TracedScope>>;
}

/** Reads notebooks. It keeps what it can of the last one, so that an edit reads few cells. */
export class CellReader {
  /** @param _mayMatter Whether text could hold Cosmos DB code. Other notebooks are not parsed. */
  constructor(private readonly _mayMatter: (source: string) => boolean) {}

  /** How many cells it has parsed. */
  parsed = 0;

  /**
   * The uses of each cell of the last reading that shares no option with another cell and makes no
   * setting. A list stays the same object until an edit affects it.
   */
  closedUses: (readonly IReadOrWrite[])[] = [];

  /** The other uses of the last reading. */
  openUses: IReadOrWrite[] = [];

  read(cells: readonly ISourceCell[]): IReading {
    [this.closedUses, this.openUses] = [[], []];
    const reading: IReading = {
      uses: [],
      overwrites: [],
      settings: [],
      maps: [],
      hasUnseenSettings: false
    };
    if (!cells.some(cell => cell.language && this._mayMatter(cell.source))) {
      return reading;
    }
    this._keep(cells);
    const builders = new Builders(reading.uses);
    const scopes = { python: new TracedScope(), scala: new TracedScope() };
    for (const section of this._relevantSections()) {
      const { closed, program } = section;
      if (closed && (!program || closed.trace.replay(scopes[program.language]))) {
        closed.uses.forEach(use => reading.uses.push(use));
        this.closedUses.push(closed.uses);
      } else {
        this._readAfresh(section, { reading, builders, scopes });
      }
    }
    const finished = reading.uses.length;
    builders.finish();
    this.openUses = this.openUses.concat(reading.uses.slice(finished));
    return reading;
  }

  /** Take in the cells that differ from those in their places. One that moved keeps its program. */
  private _keep(cells: readonly ISourceCell[]): void {
    const unchanged = cells.map((cell, index) => {
      const kept = this._cells[index];
      return kept && isSame(kept.cell, cell) ? kept : undefined;
    });
    const displaced = new Map(
      this._cells
        .filter((_, index) => !unchanged[index])
        .flatMap(({ sections }) => sections.map(section => [section.source, section] as const))
    );
    const take = (section: ISection): IKeptSection | [] => {
      const { source } = section;
      const [kind, earlier] = [languageOf(section), displaced.get(source)];
      const usesSpark = this._mayMatter(source) || SPARK_CALLS.test(source);
      const program = earlier?.kind === kind ? earlier?.program : undefined;
      return kind ? { ...section, kind, usesSpark, program } : [];
    };
    this._cells = cells.map(
      (cell, index) => unchanged[index] ?? { cell, sections: sectionsOf(cell, index).flatMap(take) }
    );
  }

  /** Python and Scala count only if they use Spark, or share a variable with later code that counts. */
  private _relevantSections(): IKeptSection[] {
    const relevant: IKeptSection[] = [];
    const wanted = new Set<string>();
    const want = (name: string): unknown => wanted.add(name);
    const isWanted = (name: string): boolean => wanted.has(name);
    const sections: IKeptSection[] = [];
    this._cells.forEach(cell => cell.sections.forEach(section => sections.push(section)));
    for (const section of sections.reverse()) {
      const { kind, source, usesSpark } = section;
      if (kind === 'sql' || kind === 'json') {
        relevant.push(section);
      } else if (usesSpark || (section.words ??= wordsIn(source)).some(isWanted)) {
        this.parsed += section.program ? 0 : 1;
        section.program ??= parseProgram(source, kind);
        section.program.variables.forEach(want);
        relevant.push(section);
      }
    }
    return relevant.reverse();
  }

  private _readAfresh(section: IKeptSection, pass: IPass): void {
    const { reading, builders } = pass;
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
    const hasShared = (): boolean => reading.hasUnseenSettings || shared() !== before.shared;
    reading.hasUnseenSettings = false;
    const trace = readSection(section, pass);
    const uses = reading.uses.slice(before.uses);
    if (trace.isClosed && !hasShared()) {
      section.closed = { trace, uses };
      this.closedUses.push(uses);
    } else {
      section.closed = undefined;
      uses.forEach(use => this.openUses.push(use));
    }
    reading.hasUnseenSettings ||= before.unseen;
  }

  private _cells: readonly IKeptCell[] = [];
}

function isSame(a: ISourceCell, b: ISourceCell): boolean {
  return (
    a === b ||
    (a.source === b.source && a.language === b.language && a.holdsParameters === b.holdsParameters)
  );
}

/** Add a section to the reading, and tell which variables it took and left. */
function readSection(section: IKeptSection, { reading, builders, scopes }: IPass): Trace {
  const { kind: language, source, text, program, holdsParameters } = section;
  const trace = new Trace();
  if (language === 'json') {
    readConfigure({ ...text, language }, reading);
  } else if (language === 'sql') {
    readSql({ ...sliceText(text, magicOf(source)?.end ?? 0), language }, reading);
  } else if (program) {
    const scope = scopes[language];
    const inner = holdsParameters ? new Scope(scope) : scope;
    scope.trace = trace;
    const wasRead = unlessTooDeep(() => {
      new Evaluator({ ...text, language }, reading, builders, inner).run(program.statements);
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
  }
  return trace;
}
