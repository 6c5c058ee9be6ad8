// A schema as the tree of fields that the form offers, and the paths that its ticks stand for.
import { startsWith, type ColumnPath } from '../../core/gestures/rowview';
import type { IStruct, SparkType } from '../../core/schema/sparktypes';

export interface IFieldNode {
  readonly path: ColumnPath;
  readonly type: SparkType;
  readonly children: readonly IFieldNode[];
}

/** Nothing stands for every field. */
export type Picks = readonly ColumnPath[] | undefined;

/** The array that is exploded counts as one of its elements, so their fields can be picked. */
export function fieldTree(schema: IStruct, explode?: ColumnPath): IFieldNode {
  const nodeAt = (path: ColumnPath, given: SparkType): IFieldNode => {
    const isExploded = explode?.length === path.length && startsWith(path, explode);
    const type = isExploded && isArray(given) ? given.elementType : given;
    const fields = typeof type !== 'string' && type.type === 'struct' ? type.fields : [];
    return { path, type, children: fields.map(field => nodeAt([...path, field.name], field.type)) };
  };
  return nodeAt([], schema);
}

export function arraysIn(schema: IStruct): ColumnPath[] {
  return leavesOf(fieldTree(schema))
    .filter(({ type }) => isArray(type))
    .map(({ path }) => path);
}

export function pickedPart(node: IFieldNode, picks: Picks): 'all' | 'some' | 'none' {
  const picked = leavesOf(node).map(leaf => isPicked(leaf, picks));
  return picked.every(Boolean) ? 'all' : picked.some(Boolean) ? 'some' : 'none';
}

/** The fewest paths for the picked fields, after ticking or clearing all those below one path. */
export function picksIn(
  root: IFieldNode,
  picks: Picks,
  change?: { readonly path: ColumnPath; readonly isPicked: boolean }
): Picks {
  const isKept = (leaf: IFieldNode): boolean =>
    change && startsWith(leaf.path, change.path) ? change.isPicked : isPicked(leaf, picks);
  const cover = (node: IFieldNode): ColumnPath[] =>
    leavesOf(node).every(isKept) ? [node.path] : node.children.flatMap(cover);
  return leavesOf(root).every(isKept) ? undefined : cover(root);
}

/** A pick can lie below a leaf, if it was made while that array was exploded. */
function isPicked({ path }: IFieldNode, picks: Picks): boolean {
  return picks?.some(pick => startsWith(path, pick) || startsWith(pick, path)) ?? true;
}

function leavesOf(node: IFieldNode): IFieldNode[] {
  return node.children.length > 0 ? node.children.flatMap(leavesOf) : [node];
}

function isArray(type: SparkType): type is Extract<SparkType, { type: 'array' }> {
  return typeof type !== 'string' && type.type === 'array';
}
