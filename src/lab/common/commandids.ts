export namespace CommandIDs {
  export const showPanel = 'cosmos-gestures:show-panel';
  export const refresh = 'cosmos-gestures:refresh';
  export const addLink = 'cosmos-gestures:add-link';
  export const importLinks = 'cosmos-gestures:import-links';
  export const importItems = 'cosmos-gestures:import-items';
  export const editLink = 'cosmos-gestures:edit-link';
  export const testLink = 'cosmos-gestures:test-link';
  export const removeLink = 'cosmos-gestures:remove-link';
  export const createContainer = 'cosmos-gestures:create-container';
  export const copyCqlsh = 'cosmos-gestures:copy-cqlsh';
  export const toggleFeed = 'cosmos-gestures:toggle-feed';
  export const openPreview = 'cosmos-gestures:open-preview';
  export const insertCell = 'cosmos-gestures:insert-cell';
  export const customizeCell = 'cosmos-gestures:customize-cell';
  export const enableStore = 'cosmos-gestures:enable-store';
  export const showStore = 'cosmos-gestures:show-store';
  export const syncStore = 'cosmos-gestures:sync-store';
  export const disableStore = 'cosmos-gestures:disable-store';
  export const loadPandas = 'cosmos-gestures:load-pandas';
  export const partitionStore = 'cosmos-gestures:partition-store';
  export const showFindings = 'cosmos-gestures:show-findings';
  export const convertNotebook = 'cosmos-gestures:convert-notebook';
  export const runHere = 'cosmos-gestures:run-here';
  export const openSynapseJson = 'cosmos-gestures:open-synapse-json';
}
