import { Signal } from '@lumino/signaling';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';

import { ManualClient } from '../testing/client';
import { NotebookChecker } from './checker';
import { CHECK_DELAY_MS } from './delay';
import { ChecksHost } from './host';

const { Editor, redraw } = vi.hoisted(() => ({
  Editor: class {
    constructor(readonly editor: number) {}
    injectExtension(): void {}
  },
  redraw: vi.fn()
}));
vi.mock('@jupyterlab/codemirror', () => ({ CodeMirrorEditor: Editor }));
vi.mock('./editor', () => ({ findingsExtension: vi.fn(), redraw }));
vi.mock('./hover', () => ({ optionHover: vi.fn() }));

const read = (format: string): string => `spark.read.format(${format})
  .option("spark.synapse.linkedService", "shop").option("spark.cosmos.container", "orders").load()`;
const signal = () => new Signal<object, void>({});

/** A notebook under check. Changing a cell tells which were read, looked at and redrawn. */
function checked(sources: string[]) {
  const [reads, visits] = [new Set<number>(), new Set<number>()];
  const cells = sources.map((_, index) => ({
    cell_type: 'code',
    changed: signal(),
    getMetadata: () => undefined,
    getSource: () => (reads.add(index), sources[index])
  }));
  const widgets = sources.map((_, index) => {
    const editor = new Editor(index);
    return {
      model: { type: 'code' },
      get editor() {
        visits.add(index);
        return editor;
      }
    };
  });
  const model = {
    contentChanged: signal(),
    cells: { changed: signal() },
    sharedModel: { cells, getMetadata: () => undefined }
  };
  const panel = {
    context: { model },
    content: { widgets, activeCellChanged: signal() },
    sessionContext: { kernelPreference: { name: 'cosmos-gestures' } },
    disposed: signal()
  };
  const targets = { changed: signal(), get: () => 'local', runtime: () => 'installed' };
  const host = new ChecksHost({ client: new ManualClient(), targets } as never, {} as never);
  new NotebookChecker(panel as never, host);
  const learn = vi.spyOn(host.directory, 'learn');

  const change = async (index: number, source: string) => {
    [reads, visits].forEach(seen => seen.clear());
    redraw.mockClear();
    sources[index] = source;
    cells[index]!.changed.emit();
    model.contentChanged.emit();
    await vi.advanceTimersByTimeAsync(CHECK_DELAY_MS);
    return { read: [...reads], visited: [...visits], redrawn: redraw.mock.calls.flat() };
  };
  return { change, learn };
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

it('touches only the edited cell, and nothing for a new output', async () => {
  const { change, learn } = checked(Array<string>(20).fill(read('"cosmos.oltp"')));
  const onlyThatCell = { read: [7], visited: [7], redrawn: [7] };
  expect(await change(7, read('"cosmos.oltpp"'))).toEqual(onlyThatCell);
  expect(await change(7, read('"cosmos.oltpp"'))).toEqual({ read: [7], visited: [], redrawn: [] });
  expect(await change(7, read('"cosmos.oltp"'))).toEqual(onlyThatCell);
  expect(learn).not.toHaveBeenCalled();

  await change(7, read('"cosmos.olap"'));
  expect(learn).toHaveBeenCalledOnce();
});

it('redraws another cell when an edit brings or takes its finding', async () => {
  const write = 'df.write.format(kind).mode("overwrite").save()';
  const { change } = checked(['kind = "parquet"', read('"cosmos.oltp"'), write]);
  expect((await change(0, 'kind = "cosmos.oltp"')).redrawn).toContain(2);
  expect((await change(0, 'kind = "parquet"')).redrawn).toContain(2);
});
