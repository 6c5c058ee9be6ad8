import type { IStateDB } from '@jupyterlab/statedb';

import { readStored, versioned } from '../common/stored';
import type { LinksModel } from '../models/links';

const STATE_ID = 'cosmos-gestures:tree';

/** A new user sees containers at once, and listing the sandbox costs nothing. */
const FIRST_STATE = { expanded: ['sandbox'], filter: '' };

/** Give the tree its saved state and save each later one. Tells whether there was any to give. */
export async function keepState(model: LinksModel, database: IStateDB | null): Promise<boolean> {
  const { expanded, filter } = readStored(await database?.fetch(STATE_ID));
  const wasSaved = Array.isArray(expanded) && typeof filter === 'string';
  let saved = '';
  model.changed.connect(() => {
    const state = JSON.stringify(model.state);
    if (state !== saved) {
      saved = state;
      void database?.save(STATE_ID, versioned(model.state));
    }
  });
  model.restore(
    wasSaved ? { expanded: expanded.filter(name => typeof name === 'string'), filter } : FIRST_STATE
  );
  return wasSaved;
}
