// Takes a notebook's cells through a kernel, in order.
import { missingMagic } from '../../core/cells/magics';
import type { ISourceCell } from '../../core/cells/model';
import { GesturesError } from '../../core/common/errors';
import { propertyOf, type JsonValue } from '../../core/common/json';
import { codeCell, printIpynb, type IIpynb, type IIpynbCell } from '../../core/notebooks/ipynb';
import { NotebookFile } from '../../core/notebooks/notebookfile';
import { parameterCell, type Parameters } from '../../core/notebooks/parameters';
import type { HostLanguage } from '../../core/targets';
import type { Executor } from './executor';

export interface ICellResult {
  /** From 1, with the text cells counted too, as in `check`. */
  readonly cell: number;
  readonly status: 'ok' | 'error' | 'skipped';
  readonly error: string | null;
}

export interface IProgress extends ICellResult {
  readonly seconds: number;
  readonly wasCut: boolean;
}

export class NotebookRun {
  /** @throws GesturesError if the notebook is in another language, or a parameter does not fit. */
  constructor(
    private readonly _notebook: IIpynb,
    parameters: Parameters
  ) {
    const file = new NotebookFile(printIpynb(_notebook));
    if (!file.isInKnownLanguage) {
      throw new GesturesError('invalid', 'Only notebooks in Python, Scala or SQL can be run.');
    }
    this.language = file.language === 'scala' ? 'scala' : 'python';
    this._cells = file.cells;
    const given = parameterCell(file.cells, parameters);
    this._parameters = given && {
      before: given.before,
      stored: {
        ...codeCell(this._inKernel(given.cell), ['injected-parameters']),
        id: _notebook.cells[0]?.id && `parameters-${_notebook.cells.length}`
      }
    };
  }

  /** The language of the kernel that it needs. */
  readonly language: HostLanguage;

  /** The notebook with the outputs of this run. */
  get executed(): IIpynb {
    const { cells } = this._notebook;
    const added = this._parameters;
    return {
      ...this._notebook,
      cells: added ? cells.toSpliced(added.before, 0, added.stored) : cells
    };
  }

  /** A result for each code cell. Those after a failure are skipped, unless errors are allowed. */
  async *run(executor: Executor, allowErrors: boolean): AsyncGenerator<IProgress> {
    let hasStopped = false;
    for (const [index, cell] of this._cells.entries()) {
      const stored = this._notebook.cells[index];
      if (stored?.cell_type !== 'code') {
        continue;
      }
      Object.assign(stored, { outputs: [], execution_count: null });
      const place = { cell: index + 1, seconds: 0, wasCut: false };
      if (hasStopped || isFrozen(stored)) {
        yield { ...place, status: 'skipped', error: null };
        continue;
      }
      const started = performance.now();
      const outcome = await this._execute(executor, index, stored, this._inKernel(cell));
      const { error, wasCut = false, isLast } = outcome;
      const seconds = (performance.now() - started) / 1000;
      hasStopped = isLast || (error !== null && !allowErrors);
      yield { ...place, seconds, wasCut, status: error === null ? 'ok' : 'error', error };
    }
  }

  private async _execute(
    executor: Executor,
    index: number,
    stored: IIpynbCell,
    source: string
  ): Promise<{ error: string | null; wasCut?: boolean; isLast: boolean }> {
    const run = async (cell: IIpynbCell, code: string) => {
      const result = await executor.execute(code);
      Object.assign(cell, { outputs: result.outputs, execution_count: result.count });
      return result;
    };
    try {
      const given = this._parameters;
      if (given && index >= given.before && given.stored.execution_count === null) {
        const { error } = await run(given.stored, [given.stored.source].flat().join(''));
        if (error !== null) {
          return { error: `The parameters could not be set. ${error}`, isLast: true };
        }
      }
      const { error, wasCut, outputs } = await run(stored, source);
      const hasLeft = outputs.some(output => output.ename === 'NotebookExit');
      const isExpected = hasLeft || hasTag(stored, 'raises-exception');
      return { error: isExpected ? null : error, wasCut, isLast: hasLeft };
    } catch (error) {
      if (error instanceof GesturesError) {
        return { error: error.message, isLast: true };
      }
      throw error;
    }
  }

  /** A cell whose language only the metadata tells gets its magic, on its own first line. */
  private _inKernel(cell: ISourceCell): string {
    const magic = missingMagic(cell, this.language);
    return magic ? `${magic} ${cell.source}` : cell.source;
  }

  private readonly _cells: readonly ISourceCell[];
  private readonly _parameters?: { readonly before: number; readonly stored: IIpynbCell };
}

function hasTag({ metadata: { tags } }: IIpynbCell, tag: string): boolean {
  return Array.isArray(tags) && tags.includes(tag);
}

/** Jupyter's tools mark such a cell with a tag, and Synapse and Fabric in its metadata. */
function isFrozen(cell: IIpynbCell): boolean {
  const frozen = propertyOf(cell.metadata.run_control as JsonValue, 'frozen');
  return frozen === true || hasTag(cell, 'skip-execution');
}
