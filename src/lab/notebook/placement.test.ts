import { describe, expect, it } from 'vitest';

import { placeCells, type IPlacedCell } from './placement';

const SETUP = { source: '%load_ext cosmos_gestures', key: 'local' };

function cell(changes: Partial<IPlacedCell> = {}): IPlacedCell {
  return { code: 'x', isGenerated: false, hasRun: false, ...changes };
}

const setupCell = cell({ code: SETUP.source, setupKey: 'local', isGenerated: true });

describe('placeCells', () => {
  it('starts an empty notebook with the set-up cell', () => {
    expect(placeCells([], -1, SETUP)).toEqual({
      index: 0,
      addsSetup: true,
      activeIndex: 0,
      isSetupPending: false
    });
  });

  it('goes below the active cell', () => {
    expect(placeCells([cell(), cell(), cell()], 1, undefined)).toMatchObject({
      index: 2,
      addsSetup: false,
      activeIndex: 2
    });
  });

  it('keeps the order of gestures that follow an active set-up cell', () => {
    const cells = [setupCell, cell({ isGenerated: true }), cell()];
    expect(placeCells(cells, 0, SETUP)).toMatchObject({
      index: 2,
      addsSetup: false,
      activeIndex: 0
    });
  });

  it('tells of a set-up cell elsewhere, until that has run', () => {
    expect(placeCells([cell(), setupCell], 0, SETUP).isSetupPending).toBe(true);
    expect(placeCells([{ ...setupCell, hasRun: true }, cell()], 1, SETUP).isSetupPending).toBe(
      false
    );
  });

  it.each([
    [{ code: 'import os\n%load_ext cosmos_gestures \r\n' }, false],
    [{ code: '%reload_ext cosmos_gestures' }, false],
    [{ code: 'edited', setupKey: 'local' }, false],
    [{ code: '# %load_ext cosmos_gestures' }, true],
    [{ code: '', setupKey: 'local' }, true],
    [{ code: 'other', setupKey: 'spark:shop' }, true]
  ])('with %j, adds a set-up cell: %s', (changes, expected) => {
    expect(placeCells([cell(changes)], 0, SETUP).addsSetup).toBe(expected);
  });
});
