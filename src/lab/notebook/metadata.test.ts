// The fixture never changes: a new format gets another beside it.
import fs from 'node:fs';

import { expect, it } from 'vitest';

import { openDocument } from '../../core/notebooks/document';
import { placedCells } from './cells';
import { NotebookTargets } from './targets';

const text = fs.readFileSync(new URL('metadata.v1.ipynb', import.meta.url), 'utf8');
const notebook = JSON.parse(text);

function modelOf(stored: { metadata: Record<string, unknown>; source?: string[] }) {
  const getMetadata = (key: string) => stored.metadata[key];
  return { ...stored, getMetadata, getSource: () => stored.source?.join('') };
}

it('finds the target in metadata of version 1, in JupyterLab and on the command line', () => {
  const targets = new NotebookTargets({ defaultTarget: 'local' } as never);
  expect(targets.get(modelOf(notebook) as never)).toBe('databricks');
  // Its cells were written for Spark 3.5, whatever the default is now.
  expect(targets.runtime(modelOf(notebook) as never)).toBe('16.4');
  expect(openDocument(text, 'notebook')).toMatchObject({ target: 'databricks', runtime: '16.4' });
});

it('finds the set-up cell and the generated cells in metadata of version 1', () => {
  const sharedModel = { cells: notebook.cells.map(modelOf) };
  expect(placedCells({ context: { model: { sharedModel } } } as never)).toMatchObject([
    { setupKey: 'databricks:shop', isGenerated: true },
    { setupKey: undefined, isGenerated: true },
    { setupKey: undefined, isGenerated: false }
  ]);
});
