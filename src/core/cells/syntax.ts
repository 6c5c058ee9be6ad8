// A small syntax tree for the Python and Scala that can set options. Both parsers produce it.
import type { ILiteralStyle } from './literals';
import type { ISpan } from './text';

export type Node = ISpan &
  (
    | { readonly kind: 'text'; readonly body: ISpan; readonly style: ILiteralStyle }
    /** A number or a truth value. */
    | { readonly kind: 'scalar' }
    /** Strings side by side, or the parts of an interpolated one. */
    | { readonly kind: 'join'; readonly parts: readonly Node[] }
    | { readonly kind: 'name'; readonly name: string }
    | IMember
    | { readonly kind: 'index'; readonly object: Node; readonly key: Node }
    | { readonly kind: 'call'; readonly callee: Node; readonly args: readonly Node[] }
    | { readonly kind: 'map'; readonly items: readonly Node[] }
    | IPair
    /** `**options` in a call or a dict. */
    | { readonly kind: 'spread'; readonly value: Node }
    | {
        readonly kind: 'binary';
        readonly operator: string;
        readonly left: Node;
        readonly right: Node;
      }
    | {
        readonly kind: 'assign';
        readonly target: Node;
        readonly value: Node;
        /** Whether it sets a variable of an outer scope, as Scala does without `val` or `var`. */
        readonly isOuter?: boolean;
      }
    /** Names that get a value that is not followed. */
    | { readonly kind: 'forget'; readonly names: readonly string[]; readonly isOuter?: boolean }
    /** Code that may not run, or that runs later. */
    | { readonly kind: 'branch' | 'function'; readonly body: readonly Node[] }
    /** A statement with a syntax error, which may lack any part. */
    | { readonly kind: 'damaged'; readonly body: readonly Node[] }
    | { readonly kind: 'other'; readonly body: readonly Node[] }
  );

export interface IMember extends ISpan {
  readonly kind: 'member';
  readonly object: Node;
  readonly name: string;
  /** The offset of the dot. */
  readonly dot: number;
}

/** `key: value`, `key -> value`, or a keyword argument. */
export interface IPair extends ISpan {
  readonly kind: 'pair';
  readonly key: Node;
  readonly value: Node;
  readonly isKeyword?: boolean;
}

export function other({ start, end }: ISpan, body: readonly Node[] = []): Node {
  return { kind: 'other', start, end, body };
}
