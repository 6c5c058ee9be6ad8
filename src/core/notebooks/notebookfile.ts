import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  type Node,
  type ParseError
} from 'jsonc-parser';

import { editText, type IEdit } from '../cells/edits';
import { decodeLiteral } from '../cells/literals';
import type { ISourceCell } from '../cells/model';
import { cellText, lineAt, positionOf, type ISpan } from '../cells/text';
import { shortHash } from '../code/names';
import { GesturesError } from '../common/errors';
import { parseJson } from '../common/json';
import type { IConversion } from '../convert/conversion';
import {
  TARGETS,
  isTargetId,
  runtimeOf,
  storedRuntime,
  type IPlace,
  type Language,
  type TargetId
} from '../targets';
import { CELL_LANGUAGE_PATHS, notebookLanguage, sourceCell, type Lookup } from './metadata';

type Splice = ISpan & { text: string };

const TARGET_PATH = ['metadata', 'cosmos-gestures', 'target'];
const RUNTIME_PATH = ['metadata', 'cosmos-gestures', 'runtime'];

/** Python writes NaN and Infinity into outputs, and Jupyter opens such files. Offsets are kept. */
function withFiniteNumbers(json: string): string {
  let isInString = false;
  return json.replace(/\\.|"|NaN|Infinity/g, token => {
    isInString = isInString !== (token === '"');
    return isInString || !/^[NI]/.test(token) ? token : '0'.padEnd(token.length);
  });
}

function endOf({ offset, length }: Node): number {
  return offset + length;
}

function lookupIn(node: Node): Lookup {
  return (...path) => {
    const found = findNodeAtLocation(node, ['metadata', ...path]);
    return found && (getNodeValue(found) as unknown);
  };
}

/** The strings that a cell's source is stored as: one, or one for each line. */
function stringsOf(cell: Node | undefined): Node[] {
  const source = cell && findNodeAtLocation(cell, ['source']);
  return (source?.children ?? (source ? [source] : [])).filter(node => node.type === 'string');
}

/** A Jupyter notebook, or Synapse's JSON, which has one under `properties`. */
export class NotebookFile {
  constructor(private readonly _text: string) {
    const errors: ParseError[] = [];
    const root = parseTree(withFiniteNumbers(_text), errors, { disallowComments: true });
    if (!root || errors[0]) {
      const { line } = positionOf(_text, errors[0]?.offset ?? 0);
      throw new GesturesError('invalid', `it is not valid JSON, from line ${line} on`);
    }
    const synapse = findNodeAtLocation(root, ['properties', 'cells'])?.parent?.parent;
    const notebook = synapse ?? root;
    const list = findNodeAtLocation(notebook, ['cells']);
    if (list?.type !== 'array') {
      const isOld = findNodeAtLocation(root, ['worksheets']);
      throw new GesturesError(
        'invalid',
        isOld
          ? 'it is in notebook format 3: open and save it in Jupyter'
          : 'it is not a notebook, as it has no list of cells'
      );
    }
    const metadata = lookupIn(notebook);
    const language = notebookLanguage(metadata);
    const stored: unknown = findNodeAtLocation(notebook, TARGET_PATH)?.value;
    const isSpark2 = String(metadata('a365ComputeOptions', 'sparkVersion')).startsWith('2');
    this._notebook = notebook;
    this._cells = list.children ?? [];
    this.language = language ?? 'python';
    this.isInKnownLanguage = language !== undefined;
    this.isSynapseJson = synapse !== undefined;
    this.target = isTargetId(stored) ? stored : synapse && (isSpark2 ? 'synapse2' : 'synapse');
    this.runtime = isTargetId(stored)
      ? storedRuntime(stored, findNodeAtLocation(notebook, RUNTIME_PATH)?.value)
      : undefined;
    this.cells = this._cells.map((cell, index) => {
      const type: unknown = findNodeAtLocation(cell, ['cell_type'])?.value;
      if (type !== 'code' && type !== 'markdown' && type !== 'raw') {
        throw new GesturesError(
          'invalid',
          `the cell_type of cell ${index + 1} is not code, markdown or raw`
        );
      }
      const source = stringsOf(cell)
        .map(node => String(node.value))
        .join('');
      return sourceCell(type, source, lookupIn(cell), language);
    });
  }

  readonly cells: readonly ISourceCell[];
  readonly language: Language;
  readonly target?: TargetId;
  readonly runtime?: string;
  readonly isInKnownLanguage: boolean;
  readonly isSynapseJson: boolean;

  /** The notebook as data. Of Synapse's JSON, that is its `properties`. */
  content(): unknown {
    const { offset, length } = this._notebook;
    return parseJson(withFiniteNumbers(this._text).slice(offset, offset + length));
  }

  edit(edits: readonly IEdit[]): string {
    return editText(
      this._text,
      edits.map(({ cell, start, end, text }) => {
        const strings = stringsOf(this._cells[cell]);
        const isLast = end === this.cells[cell]?.source.length;
        return {
          start: this._offsetOf(strings, start),
          end: this._offsetOf(strings, end),
          text: this._encode(strings, text, isLast)
        };
      })
    );
  }

  /** Add and remove cells, and bring the metadata up to date. */
  rearrange({ added, removed, retyped }: IConversion, to: IPlace): string {
    const target = findNodeAtLocation(this._notebook, TARGET_PATH);
    const runtime = {
      node: findNodeAtLocation(this._notebook, RUNTIME_PATH),
      value: runtimeOf(to).id
    };
    const values = [
      { node: target, value: to.target },
      runtime,
      ...retyped.flatMap(index =>
        CELL_LANGUAGE_PATHS.map(path => {
          const cell = this._cells[index];
          return {
            node: cell && findNodeAtLocation(cell, ['metadata', ...path]),
            value: this.language
          };
        })
      )
    ];
    const splices: Splice[] = values.flatMap(({ node, value }) =>
      node ? { start: node.offset, end: endOf(node), text: JSON.stringify(value) } : []
    );
    if (target?.parent && !runtime.node && TARGETS[to.target].runtimes.length > 1) {
      const separator =
        target.parent.parent?.children?.length === 1 ? ', ' : this._separatorBefore(target.parent);
      const text = `${separator}"runtime": ${JSON.stringify(runtime.value)}`;
      splices.push({ start: endOf(target), end: endOf(target), text });
    }
    const [first] = this._cells;
    const separator = first ? this._separatorBefore(first) : '';
    this._cells.forEach((cell, index) => {
      const [previous, next] = [this._cells[index - 1], this._cells[index + 1]];
      const fresh = (position: number): string[] =>
        added
          .filter(({ before }) => before === position)
          .map(({ source }) => this._newCell(source, cell));
      const [before, after] = [fresh(index), next ? [] : fresh(index + 1)];
      if (!removed.includes(index)) {
        splices.push({
          start: cell.offset,
          end: cell.offset,
          text: before.map(text => text + separator).join('')
        });
        splices.push({
          start: endOf(cell),
          end: endOf(cell),
          text: after.map(text => separator + text).join('')
        });
      } else if (before.length + after.length > 0) {
        splices.push({
          start: cell.offset,
          end: endOf(cell),
          text: [...before, ...after].join(separator)
        });
      } else {
        splices.push({
          start: next || !previous ? cell.offset : endOf(previous),
          end: next?.offset ?? endOf(cell),
          text: ''
        });
      }
    });
    return editText(this._text, splices);
  }

  /** Where an offset of a cell's source is in the file. One between two strings is in the later. */
  private _offsetOf(strings: readonly Node[], offset: number): number {
    let rest = offset;
    for (const [index, node] of strings.entries()) {
      const { length } = String(node.value);
      if (rest < length || index === strings.length - 1) {
        const body = { start: node.offset + 1, end: endOf(node) - 1 };
        return (
          decodeLiteral(cellText(0, this._text), body, { quote: '"' }).locate(rest, rest)?.start ??
          0
        );
      }
      rest -= length;
    }
    return 0;
  }

  private _encode([first]: readonly Node[], text: string, isLast: boolean): string {
    const lines = first?.parent?.type === 'array' ? text.split(/(?<=\n)/) : [text];
    // What follows a new line starts a string of its own.
    const parts =
      first?.parent?.type === 'array' && text.endsWith('\n') && !isLast ? [...lines, ''] : lines;
    return parts
      .map(line => JSON.stringify(line))
      .join(first ? this._separatorBefore(first) : '')
      .slice(1, -1);
  }

  /** A comma, and the line break and indentation that the first element of a list has. */
  private _separatorBefore({ offset, parent }: Node): string {
    return `,${this._text.slice((parent?.offset ?? offset) + 1, offset)}`;
  }

  private _newCell(source: string, model: Node): string {
    const hasIds = findNodeAtLocation(model, ['id']) !== undefined;
    const cell = {
      cell_type: 'code',
      execution_count: null,
      ...(hasIds && { id: shortHash(source + this._text) }),
      metadata: {},
      outputs: [],
      source: source.split(/(?<=\n)/)
    };
    const margin = this._separatorBefore(this._cells[0] ?? model).slice(1);
    const inner = model.children?.[0]?.offset ?? model.offset;
    const step = margin.includes('\n')
      ? this._text
          .slice(lineAt(this._text, inner).start, inner)
          .slice(/[ \t]*$/.exec(margin)?.[0].length)
      : '';
    return JSON.stringify(cell, undefined, step.trim() === '' ? step : '').replaceAll('\n', margin);
  }

  private readonly _notebook: Node;
  private readonly _cells: readonly Node[];
}
