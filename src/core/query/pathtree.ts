import type { JsonValue } from '../common/json';
import { SampleProfile } from '../schema/profile';
import type { SchemaReport } from '../schema/report';
import { isClipped } from '../schema/tally';

/** One step of a path as `childPath` writes it: `[]`, `["a.b"]` or a plain name. */
const STEP = /\[\]|\[("(?:[^"\\]|\\.)*")\]|([^.[]+)/g;

/** What is known of a container's items at one path, and below it. */
export class PathTree {
  readonly properties = new Map<string, PathTree>();
  elements?: PathTree;
  types: readonly string[] = [];
  /** The commonest values. */
  values: readonly JsonValue[] = [];

  /** The paths of some whole items, and of a report, whose figures count more. */
  static of(
    known: { items?: readonly JsonValue[]; report?: SchemaReport },
    isTagged = false
  ): PathTree {
    const { items = [], report } = known;
    const sample = new SampleProfile(isTagged);
    items.forEach(item => sample.add(item));
    const root = new PathTree();
    for (const { path, types } of [...sample.fields, ...(report?.fields ?? [])]) {
      root._grow(path).types = types;
    }
    const profiles = sample.fields.map(({ path }) => sample.profileOf(path));
    for (const { path, top = [] } of [...profiles, ...(report?.profiles ?? [])]) {
      root._grow(path).values = top.map(({ value }) => value).filter(value => !isClipped(value));
    }
    return root;
  }

  /** Every property below this one, parents first. */
  *descendants(intoArrays = false): Generator<[names: string[], node: PathTree]> {
    for (const [name, child] of this.properties) {
      yield [[name], child];
      for (const [names, node] of child.descendants(intoArrays)) {
        yield [[name, ...names], node];
      }
    }
    if (intoArrays && this.elements) {
      yield* this.elements.descendants(true);
    }
  }

  private _grow(path: string): PathTree {
    return [...path.matchAll(STEP)].reduce<PathTree>((parent, [, inQuotes, plain]) => {
      const name = inQuotes === undefined ? plain : (JSON.parse(inQuotes) as string);
      if (name === undefined) {
        return (parent.elements ??= new PathTree());
      }
      const child = parent.properties.get(name) ?? new PathTree();
      parent.properties.set(name, child);
      return child;
    }, this);
  }
}
