import { describe, expect, it } from 'vitest';

import { placeCells, type IPlacedCell } from './placement';

const SETUP = { source: '%load_ext cosmos_gestures', key: 'local' };

function cell(changes: Partial<IPlacedCell> = {}): IPlacedCell {
  return { code: 'x', isGenerated: false, isBlank: false, ...changes };
}

const setupCell = cell({ code: SETUP.source, setupKey: 'local', isGenerated: true });

describe('placeCells', () => {
  it('starts an empty notebook with the set-up cell', () => {
    expect(placeCells([], -1, SETUP)).toEqual({ index: 0, missing: [SETUP], toRun: [0, 1] });
  });

  it('goes below the active cell', () => {
    expect(placeCells([cell(), cell(), cell()], 1, undefined)).toEqual({
      index: 2,
      missing: [],
      toRun: [2]
    });
  });

  it('takes the place of a blank cell only if that is the active one', () => {
    const blank = cell({ code: '', isBlank: true });
    expect(placeCells([blank], 0, SETUP)).toEqual({ index: 0, missing: [SETUP], toRun: [0, 1] });
    expect(placeCells([cell(), blank, cell()], 1, undefined).index).toBe(1);
    expect(placeCells([blank, cell(), blank], 1, undefined).index).toBe(2);
    expect(placeCells([blank, setupCell], 0, SETUP).toRun).toEqual([1, 0]);
  });

  it('keeps the order of gestures that follow an active set-up cell', () => {
    const cells = [setupCell, cell({ isGenerated: true }), cell()];
    expect(placeCells(cells, 0, SETUP)).toEqual({ index: 2, missing: [], toRun: [0, 1, 2] });
  });

  it("starts at a set-up cell above or below, and passes over the user's cells", () => {
    expect(placeCells([setupCell, cell(), cell()], 2, SETUP).toRun).toEqual([0, 3]);
    expect(placeCells([cell(), setupCell], 0, SETUP).toRun).toEqual([2, 1]);
  });

  it.each([
    [3, undefined, [2]],
    [3, 3, [2]],
    [3, 2, [0, 2]],
    [1, 0, [0, 2]],
    ['running', 0, [2]]
  ] as const)('with a set-up at prompt %s in a kernel at %s, runs %j', (prompt, last, toRun) => {
    expect(placeCells([{ ...setupCell, prompt }, cell()], 1, SETUP, last).toRun).toEqual(toRun);
  });

  it('is content with any copy of the set-up cell that has run', () => {
    expect(placeCells([setupCell, { ...setupCell, prompt: 1 }], 1, SETUP).toRun).toEqual([2]);
  });

  it('starts at the cell that must precede a new set-up cell', () => {
    const connect = { source: 'connect()', key: 'local:depot', before: SETUP };
    expect(placeCells([setupCell, cell()], 1, connect)).toEqual({
      index: 2,
      missing: [connect],
      toRun: [0, 2, 3]
    });
    expect(placeCells([], -1, connect).missing).toEqual([SETUP, connect]);
  });

  it.each([
    [{ code: 'import os\n%load_ext cosmos_gestures \r\n' }, false],
    [{ code: '%reload_ext cosmos_gestures' }, false],
    [{ code: 'edited', setupKey: 'local' }, false],
    [{ code: '# %load_ext cosmos_gestures' }, true],
    [{ code: '', setupKey: 'local' }, true],
    [{ code: 'other', setupKey: 'spark:shop' }, true]
  ])('with %j, adds a set-up cell: %s', (changes, expected) => {
    expect(placeCells([cell(changes)], 0, SETUP).missing).toEqual(expected ? [SETUP] : []);
  });
});
