import { Clipboard } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import {
  caretDownIcon,
  caretRightIcon,
  checkIcon,
  closeIcon,
  copyIcon,
  linkIcon,
  type LabIcon
} from '@jupyterlab/ui-components';
import * as React from 'react';

import type { JsonValue } from '../../core/common/json';
import type { ColumnPath } from '../../core/gestures/rowview';
import { formatNumber } from '../common/format';
import { Button } from '../components/button';
import { Value } from './value';
import { isNested, pathText, textOf } from './values';

/** How many members an unfolded value shows at first. Embeddings have thousands. */
const MEMBERS_AT_ONCE = 200;

/** A value with no more members than this starts unfolded, unless it lies deep. */
const FEW_MEMBERS = 12;

interface IItemPaneProps {
  readonly item: JsonValue;
  readonly row: number;
  /** The column to mark and bring into view. */
  readonly path: ColumnPath;
  readonly onClose: () => void;
  readonly trans: TranslationBundle;
}

/** One item in full, as a tree. */
export function ItemPane({ item, row, path, onClose, trans }: IItemPaneProps): React.JSX.Element {
  const title = trans.__('Row %1', formatNumber(row + 1));
  const marked = pathText(path);
  const body = React.useRef<HTMLDivElement>(null);
  React.useEffect(() => {
    // `scrollIntoView` would move the notebook too.
    const line = body.current?.querySelector<HTMLElement>('[data-marked]');
    body.current?.scrollTo({ top: (line?.offsetTop ?? 0) - body.current.clientHeight / 3 });
  }, [marked]);
  return (
    <section
      className="jp-CosmosItem"
      aria-label={title}
      data-jp-suppress-context-menu
      onKeyDown={event => {
        if (event.key === 'Escape') {
          event.stopPropagation();
          onClose();
        }
      }}
    >
      <div className="jp-CosmosItem-bar">
        <strong>{title}</strong>
        <CopyButton icon={copyIcon} label={trans.__('Copy as JSON')} text={() => textOf(item, 2)} />
        <Button
          icon={closeIcon}
          title={trans.__('Close')}
          aria-label={trans.__('Close')}
          onClick={onClose}
        />
      </div>
      <div ref={body} className="jp-CosmosItem-body" tabIndex={0}>
        {isNested(item) ? (
          <Members value={item} path={[]} {...{ marked, trans }} />
        ) : (
          <Value value={item} whole trans={trans} />
        )}
      </div>
    </section>
  );
}

interface IMemberProps<T = JsonValue> {
  readonly value: T;
  readonly path: readonly (string | number)[];
  readonly marked: string;
  readonly trans: TranslationBundle;
}

function Members(props: IMemberProps<Extract<JsonValue, object>>): React.JSX.Element {
  const { value, path, trans } = props;
  const [limit, setLimit] = React.useState(MEMBERS_AT_ONCE);
  const members = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return (
    <ul>
      {members.slice(0, limit).map(([name, member]) => (
        <Member key={name} {...props} value={member} path={[...path, name]} />
      ))}
      {members.length > limit && (
        <li>
          <button className="jp-CosmosLinkButton" onClick={() => setLimit(limit * 10)}>
            {trans.__('%1 more', formatNumber(members.length - limit))}
          </button>
        </li>
      )}
    </ul>
  );
}

function Member(props: IMemberProps): React.JSX.Element {
  const { value, path, marked, trans } = props;
  const [chosen, setChosen] = React.useState<boolean>();
  const place = pathText(path);
  const size = isNested(value) ? Object.keys(value).length : 0;
  const isOpen =
    size > 0 && (chosen ?? (place === marked || (size <= FEW_MEMBERS && path.length < 3)));
  const Caret = (isOpen ? caretDownIcon : caretRightIcon).react;
  return (
    <li>
      <div className="jp-CosmosItem-line" data-marked={place === marked || undefined}>
        {size > 0 ? (
          <button
            className="jp-CosmosItem-name"
            aria-expanded={isOpen}
            onClick={() => setChosen(!isOpen)}
          >
            <Caret tag="span" className="jp-CosmosIcon" />
            {path.at(-1)}
          </button>
        ) : (
          <span className="jp-CosmosItem-name">{path.at(-1)}</span>
        )}
        {!isOpen && <Value value={value} whole trans={trans} />}
        <span className="jp-CosmosItem-copies">
          <CopyButton
            icon={copyIcon}
            label={trans.__('Copy value of %1', place)}
            text={() => textOf(value, 2)}
          />
          <CopyButton icon={linkIcon} label={trans.__('Copy path %1', place)} text={() => place} />
        </span>
      </div>
      {isOpen && isNested(value) && <Members {...props} value={value} />}
    </li>
  );
}

function CopyButton(props: {
  icon: LabIcon;
  label: string;
  text: () => string;
}): React.JSX.Element {
  const [hasCopied, setCopied] = React.useState(false);
  return (
    <Button
      icon={hasCopied ? checkIcon : props.icon}
      title={props.label}
      aria-label={props.label}
      onClick={() => {
        Clipboard.copyToSystem(props.text());
        setCopied(true);
      }}
      onBlur={() => setCopied(false)}
      onMouseLeave={() => setCopied(false)}
    />
  );
}
