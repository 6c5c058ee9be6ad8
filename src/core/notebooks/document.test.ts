import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { editText } from '../cells/edits';
import { applyConversion, openDocument } from './document';

const code = (source: string | string[], metadata = {}) => ({
  cell_type: 'code',
  metadata,
  source
});
const NOTHING = { rounds: [], added: [], removed: [], retyped: [], notes: [] };
const open = (notebook: object) => openDocument(JSON.stringify(notebook), 'notebook');

describe('reading', () => {
  it('trusts the magic, then the cell, then language_info, then the kernel', () => {
    const metadata = { language_info: { name: 'scala' }, kernelspec: { name: 'synapse_pyspark' } };
    const sql = { microsoft: { language: 'sparksql' } };
    const cells = [
      code('%%pyspark', sql),
      code('', sql),
      code(''),
      { cell_type: 'markdown', source: '%%sql' }
    ];
    expect(open({ metadata, cells }).cells.map(({ language }) => language)).toEqual([
      'python',
      'sql',
      'scala',
      undefined
    ]);
    expect(open({ metadata: { kernelspec: { name: 'synapse_spark' } }, cells }).language).toBe(
      'scala'
    );
    expect(
      open({ metadata: { language_info: { name: 'csharp' } }, cells }).cells[2]!.language
    ).toBeUndefined();
  });

  it('leaves the words for infinite numbers as they are in a cell', () => {
    const source = 'x = "NaN" \\ Infinity';
    expect(open({ cells: [code(source)] }).cells[0]!.source).toBe(source);
  });

  it("takes the target from our metadata, or from Synapse's", () => {
    expect(
      open({ metadata: { 'cosmos-gestures': { version: 1, target: 'fabric' } }, cells: [] }).target
    ).toBe('fabric');
    expect(
      open({ properties: { metadata: { a365ComputeOptions: { sparkVersion: '2.4' } }, cells: [] } })
        .target
    ).toBe('synapse2');
  });

  it.each([
    ['{\n"cells": [\n<<<<<<< HEAD', 'not valid JSON, from line 3'],
    ['{"worksheets": []}', 'format 3'],
    ['{"cells": [{"cell_type": "Code"}]}', 'cell_type of cell 1'],
    ['[]', 'not a notebook']
  ])('says what is wrong with %j', (text, words) => {
    expect(() => openDocument(text, 'notebook')).toThrow(words);
  });
});

describe('writing', () => {
  it('changes nothing but the range, however the file escapes and spaces its text', () => {
    const text =
      '{ "cells":[{"source":["\\u00e9 a\\/b\\n",\r\n\t"bad \\"x\\""],"cell_type":"code","outputs":[1.0, 12345678901234567890, NaN, -Infinity]}]}';
    expect(
      openDocument(text, 'notebook').edit([{ cell: 0, start: 6, end: 9, text: '"good"' }])
    ).toBe(text.replace('bad', '\\"good\\"'));
  });

  it('gives the edited source for any edit', () => {
    const text = fc.string({ unit: fc.constantFrom(...'a\n\r"\\é\t/') });
    fc.assert(
      fc.property(
        text,
        text,
        fc.nat(),
        fc.nat(),
        fc.boolean(),
        (source, inserted, a, b, asLines) => {
          fc.pre(source !== '');
          const [start = 0, end = 0] = [a, b]
            .map(offset => offset % (source.length + 1))
            .sort((x, y) => x - y);
          const edits = [{ cell: 0, start, end, text: inserted }];
          const edited = open({ cells: [code(asLines ? source.split(/(?<=\n)/) : source)] }).edit(
            edits
          );
          expect([JSON.parse(edited).cells[0].source].flat().join('')).toBe(
            editText(source, edits)
          );
        }
      ),
      { seed: 6, numRuns: 300 }
    );
  });

  it.each([
    [{ added: [{ before: 0, source: 'new' }] }, ['new', 'a', 'b']],
    [{ added: [{ before: 2, source: 'new' }], removed: [0] }, ['b', 'new']],
    [{ added: [{ before: 0, source: 'new' }], removed: [0] }, ['new', 'b']],
    [{ removed: [1] }, ['a']]
  ])('adds and removes cells in the layout of the file: %j', (changes, sources) => {
    const text = JSON.stringify({ cells: [code(['a']), code(['b'])] }, undefined, 1);
    const result = applyConversion(
      text,
      'notebook',
      { ...NOTHING, ...changes },
      { target: 'spark' }
    );
    expect(openDocument(result, 'notebook').cells.map(({ source }) => source)).toEqual(sources);
    expect(result).toBe(JSON.stringify(JSON.parse(result), undefined, 1));
  });

  it('brings the target and the languages of cells up to date', () => {
    const notebook = {
      metadata: { 'cosmos-gestures': { target: 'local' } },
      cells: [code('', { microsoft: { language: 'sparksql' } })]
    };
    const result = applyConversion(
      JSON.stringify(notebook),
      'notebook',
      { ...NOTHING, retyped: [0] },
      { target: 'fabric' }
    );
    expect(openDocument(result, 'notebook')).toMatchObject({
      target: 'fabric',
      runtime: '2.0',
      cells: [{ language: 'python' }]
    });
  });
});
