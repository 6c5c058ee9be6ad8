// Which part may import which, and the layers within each. docs/architecture.md draws the same.
import fs from 'node:fs';

/** A folder may import only those in the rows below it, and the parts that its own part uses. */
const PARTS = {
  core: {
    uses: [],
    layers: [
      'notebooks',
      'convert',
      'checks generate importing',
      'apis',
      'mongodb cassandra',
      'nosql',
      'rules',
      'gestures cells files',
      'spark store',
      'options contract',
      'catalogue code query',
      'schema targets',
      'common'
    ]
  },
  service: {
    uses: ['core'],
    layers: [
      'routes',
      'spark',
      'store',
      'apis',
      'nosql mongodb cassandra',
      'clients signin',
      'links home',
      'common'
    ]
  },
  lab: {
    uses: ['core'],
    layers: [
      'opening',
      'panel preview display gestures links checks',
      'stores streams importing apis',
      'cassandra grid notebook models schemas',
      'components',
      'common'
    ]
  },
  sandbox: {
    uses: [],
    layers: [
      'rough',
      'http samples',
      'operations',
      'query',
      'functions storage',
      'values keys',
      'common'
    ]
  },
  cli: {
    uses: ['core', 'service', 'sandbox'],
    layers: ['commands', 'cassandra files hosting running', 'common']
  }
};

function rulesOf(part, { uses, layers }) {
  const rows = layers.map(row => row.split(' '));
  const others = Object.keys(PARTS).filter(other => other !== part && !uses.includes(other));
  // A folder that no row names may import nothing, so that a new one must be given its place.
  const folders = fs
    .readdirSync(`src/${part}`, { withFileTypes: true })
    .filter(entry => entry.isDirectory() && entry.name !== 'testing');
  const layerRules = folders.map(({ name }) => {
    const row = rows.findIndex(names => names.includes(name));
    const allowed = [name, ...(row < 0 ? [] : rows.slice(row + 1).flat())];
    return {
      name: `layers-of-${part}`,
      from: { path: `^src/${part}/${name}/` },
      to: { path: `^src/${part}/`, pathNot: `^src/${part}/(${allowed.join('|')})/` }
    };
  });
  const from = { path: `^src/${part}/` };
  return [{ name: 'parts', from, to: { path: `^src/(${others.join('|')})/` } }, ...layerRules];
}

export default {
  forbidden: [
    ...Object.entries(PARTS).flatMap(([part, row]) => rulesOf(part, row)),
    { name: 'no-circle', scope: 'folder', from: {}, to: { circular: true } },
    {
      name: 'runs-in-the-browser',
      from: { path: '^src/(core|lab)/' },
      to: { dependencyTypes: ['core'] }
    }
  ].map(rule => ({ ...rule, severity: 'error' })),
  options: {
    tsPreCompilationDeps: true,
    // Tests start real servers, which live in other parts.
    exclude: '\\.test\\.tsx?$|/testing/|^node_modules/'
  }
};
