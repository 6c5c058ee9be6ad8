// The parts of JupyterLab's settings schemas that follow from core. The build writes them out.
import { APIS } from '../../core/apis';
import type { Api } from '../../core/contract/apinames';
import type { IMenuEntry } from '../../core/gestures/api';
import { readsStore } from '../../core/gestures/request';
import { TARGETS, runtimeLabel, runtimeOf, targetsWhere, type TargetId } from '../../core/targets';
import { BUILDS, describeBuild } from '../../core/targets/runtimes';
import { CommandIDs } from '../common/commandids';

type Schema = Record<string, unknown>;

/** Each file of `schema/` that has such parts, with a function that adds them. */
export const SCHEMA_COMPLETIONS: Record<string, (schema: Schema) => Schema> = {
  'gestures.json': schema => {
    const { context } = schema['jupyter.lab.menus'] as { context: object[] };
    const menus = (Object.keys(APIS) as Api[]).flatMap(gestureMenus);
    return { ...schema, 'jupyter.lab.menus': { context: [...context, ...menus] } };
  },
  'plugin.json': schema => {
    const { defaultTarget, runtimes, sparkBuild, ...others } = schema.properties as Record<
      string,
      object
    >;
    const targets = Object.entries(TARGETS).map(([id, { label }]) => ({ const: id, title: label }));
    const builds = Object.entries(BUILDS).map(([name, build]) => ({
      const: name,
      title: describeBuild(build)
    }));
    const platforms = targetsWhere(
      ({ runtimes, hasOwnSpark }) => runtimes.length > 1 && !hasOwnSpark
    );
    const properties = {
      defaultTarget: { ...defaultTarget, oneOf: targets },
      runtimes: {
        ...runtimes,
        properties: Object.fromEntries(platforms.map(id => [id, runtimeSetting(id)])),
        default: Object.fromEntries(platforms.map(target => [target, runtimeOf({ target }).id]))
      },
      sparkBuild: { ...sparkBuild, oneOf: builds },
      ...others
    };
    return { ...schema, properties };
  }
};

function runtimeSetting(target: TargetId): object {
  const { label, runtimes } = TARGETS[target];
  const oneOf = runtimes.map(runtime => ({
    const: runtime.id,
    title: runtimeLabel(target, runtime)
  }));
  return { title: label, type: 'string', default: runtimeOf({ target }).id, oneOf };
}

function gestureMenus(api: Api): object[] {
  const selector = (row: string): string => `.jp-CosmosRow.jp-mod-${row}[data-api='${api}']`;
  const { menu } = APIS[api];
  const separators = [20, 26]
    .filter(rank => menu.some(entry => (entry.rank ?? 0) > rank))
    .map(rank => ({ type: 'separator', selector: selector('container'), rank }));
  const submenus = menu.flatMap(entry => {
    const { gesture, label, rank, linkRank } = entry;
    // Users' own settings can name these ids, in which NoSQL's menus have never had its name.
    const id = `cosmos-gestures-${api}-${gesture}`.replace('-nosql', '');
    const items = submenuItems(api, entry);
    const places = [
      { row: 'container', rank, id },
      { row: 'link', rank: linkRank, id: rank ? `${id}-in-${APIS[api].words.database}` : id }
    ];
    return places
      .filter(place => place.rank !== undefined)
      .map(({ row, rank, id }) => ({
        type: 'submenu',
        selector: selector(row),
        rank,
        submenu: { id, label, items }
      }));
  });
  return [...separators, ...submenus];
}

function submenuItems(api: Api, { gesture, languages }: IMenuEntry): object[] {
  const inserts = (firstRank: number, more?: object): object[] =>
    languages.map((language, at) => ({
      command: CommandIDs.insertCell,
      args: { gesture, language, ...more },
      rank: firstRank + at
    }));
  const offersStore = APIS[api].hasStore && readsStore({ gesture, store: {} });
  return [
    ...inserts(1),
    ...(offersStore ? [{ type: 'separator', rank: 4 }, ...inserts(5, { live: true })] : []),
    { type: 'separator', rank: 10 },
    { command: CommandIDs.customizeCell, args: { gesture }, rank: 11 }
  ];
}
