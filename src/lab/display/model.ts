import type { IRenderMime } from '@jupyterlab/rendermime';
import { JSONExt, type PartialJSONObject } from '@lumino/coreutils';
import { Signal, type ISignal } from '@lumino/signaling';
import * as z from 'zod';

import { tableOutput, type TableOutput } from '../../core/contract/kernel';
import { TABLE_MIME_TYPE } from '../../core/contract/kernelnames';
import { chartSchema } from '../grid/chartchoice';
import { GridModel } from '../grid/model';
import { itemsOf } from './items';

/** The output's metadata, under its MIME type. */
const savedChoice = z.object({ view: z.enum(['table', 'chart']), chart: chartSchema.optional() });

type View = z.infer<typeof savedChoice>['view'];

/** About how much of a notebook's file one table's rows may take. */
const SAVED_CHARACTERS = 500_000;

/** What a notebook's file adds to each cell: indentation, quotes and the line's end. */
const CELL_OVERHEAD = 12;

/** One table output: its rows, and the choices that are saved with it. */
export class DisplayModel {
  constructor() {
    this.grid.changed.connect(() => this._onChoice());
  }

  readonly grid = new GridModel();

  get changed(): ISignal<this, void> {
    return this._changed;
  }

  /** Absent if the output's data is not a table that this version knows. */
  get table(): TableOutput | undefined {
    return this._table;
  }

  /** How many of the rows the notebook keeps. */
  get savedRows(): number {
    return this._savedRows;
  }

  get view(): View {
    return this._view;
  }

  setView(view: View): void {
    this._view = view;
    this._onChoice();
  }

  /** Take an output's rows. The first output also brings the choices that were saved. */
  read(output: IRenderMime.IMimeModel): void {
    const data = output.data[TABLE_MIME_TYPE];
    // Our own writes come back here too.
    if (output === this._output && JSON.stringify(data) === this._savedText) {
      return;
    }
    const choice = this._output
      ? undefined
      : savedChoice.safeParse(output.metadata[TABLE_MIME_TYPE]).data;
    this._output = undefined;
    if (choice) {
      this._view = choice.view;
      this.grid.update({ chart: choice.chart });
    }
    const table = (this._table = tableOutput.safeParse(data).data);
    const kept = table && Private.trimmed(table);
    this._savedRows = kept?.rows.length ?? 0;
    const { items, columns } = table ? itemsOf(table) : { items: [], columns: [] };
    this.grid.setItems(items, columns);

    this._output = output;
    this._savedText = JSON.stringify(kept === table ? data : kept);
    if (kept !== table) {
      output.setData({ data: { ...output.data, [TABLE_MIME_TYPE]: kept } });
    }
    // An update from the kernel comes with no metadata.
    this._onChoice();
  }

  private _onChoice(): void {
    const output = this._output;
    const { chart } = this.grid.state;
    // Through text, because a notebook's JSON has no `undefined`.
    const choice = JSON.parse(JSON.stringify({ view: this._view, chart })) as PartialJSONObject;
    const saved = output?.metadata[TABLE_MIME_TYPE] ?? { view: 'table' };
    if (output && this._table && !JSONExt.deepEqual(choice, saved)) {
      output.setData({ metadata: { ...output.metadata, [TABLE_MIME_TYPE]: choice } });
    }
    this._changed.emit();
  }

  private _output?: IRenderMime.IMimeModel;
  private _table?: TableOutput;
  private _savedText?: string;
  private _savedRows = 0;
  private _view: View = 'table';
  private readonly _changed = new Signal<this, void>(this);
}

namespace Private {
  /** The table itself if it is small, or else as many of its rows as a notebook should keep. */
  export function trimmed(table: TableOutput): TableOutput {
    let size = 0;
    const count = table.rows.findIndex((row, index) => {
      size += row.reduce((sum, cell) => sum + (cell?.length ?? 0) + CELL_OVERHEAD, 0);
      return index > 0 && size > SAVED_CHARACTERS;
    });
    return count < 0 ? table : { ...table, rows: table.rows.slice(0, count), more: true };
  }
}
