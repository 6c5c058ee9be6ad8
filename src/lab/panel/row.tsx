import { TreeItem, type TreeItemElement } from '@jupyter/react-components';
import type { TranslationBundle } from '@jupyterlab/translation';
import { classes, ellipsesIcon, type LabIcon } from '@jupyterlab/ui-components';
import * as React from 'react';

import type { Api } from '../../core/contract/apinames';
import { ROW_CLASS } from '../common/subject';

interface IRowProps {
  /** Menus find their rows by `jp-mod-` and this. */
  readonly kind: 'link' | 'container' | 'status';
  readonly link: string;
  /** Each API has menus of its own, which find their rows by `data-api`. */
  readonly api?: Api;
  readonly container?: string;
  /** Whether the container is gone or out of reach, and the row stands for its store. */
  readonly isStoreOnly?: boolean;
  /** The row's name for assistive technology. */
  readonly label: string;
  readonly description?: string;
  readonly icon?: LabIcon;
  readonly content: React.ReactNode;
  /** Called on a click, Enter or Space. A row that can expand does that instead. */
  readonly onActivate?: () => void;
  readonly expanded?: boolean;
  readonly onExpandedChange?: (expanded: boolean) => void;
  readonly trans: TranslationBundle;
  readonly children?: React.ReactNode;
}

/** One item of the tree, which the mouse and the keyboard can activate and open a menu on. */
export function Row(props: IRowProps): React.JSX.Element {
  const { kind, icon, expanded, onExpandedChange, trans } = props;
  const item = React.useRef<TreeItemElement>(null);
  const row = React.useRef<HTMLDivElement>(null);
  // Two keys can come between two renders, so the prop may be behind the model.
  const expandedInModel = React.useRef(expanded);
  React.useLayoutEffect(() => {
    expandedInModel.current = expanded;
  });

  const onActivate = (): void => {
    if (onExpandedChange && item.current) {
      item.current.expanded = !item.current.expanded;
    } else {
      props.onActivate?.();
    }
  };

  const onKeyDown = (event: React.KeyboardEvent): void => {
    if (event.target !== event.currentTarget || !row.current) {
      return;
    }
    if (event.key === 'Enter' || event.key === ' ') {
      event.preventDefault();
      onActivate();
    } else if (event.key === 'ContextMenu' || (event.key === 'F10' && event.shiftKey)) {
      event.preventDefault();
      Private.openMenu(row.current);
    }
  };

  return (
    <TreeItem
      ref={item}
      className="jp-TreeItem"
      aria-label={props.label}
      aria-description={props.description}
      expanded={expanded}
      onKeyDown={onKeyDown}
      onExpand={({ target }) => {
        // The element also reports the changes that came from the model.
        if (
          item.current &&
          target === item.current &&
          item.current.expanded !== expandedInModel.current
        ) {
          expandedInModel.current = item.current.expanded;
          onExpandedChange?.(item.current.expanded);
        }
      }}
    >
      <div
        ref={row}
        className={classes(ROW_CLASS, `jp-mod-${kind}`)}
        data-link={props.link}
        data-api={props.api}
        data-container={props.container}
        data-store-only={props.isStoreOnly}
        title={props.description}
        onClick={onActivate}
        onContextMenu={() => item.current?.setAttribute('selected', '')}
      >
        {icon && <icon.react tag="span" className="jp-CosmosIcon" />}
        <div className="jp-CosmosRow-content">{props.content}</div>
        {kind !== 'status' && (
          <span
            className="jp-CosmosRow-menu"
            title={trans.__('More actions (Shift+F10)')}
            onClick={event => {
              event.stopPropagation();
              Private.openMenu(event.currentTarget);
            }}
          >
            <ellipsesIcon.react tag="span" className="jp-CosmosIcon" />
          </span>
        )}
      </div>
      {props.children}
    </TreeItem>
  );
}

namespace Private {
  /** Act as a right click does, so that every way to the menu shares one path. */
  export function openMenu(anchor: HTMLElement): void {
    const { left, bottom } = anchor.getBoundingClientRect();
    const init = { bubbles: true, cancelable: true, clientX: left, clientY: bottom };
    anchor.dispatchEvent(new MouseEvent('contextmenu', init));
  }
}
