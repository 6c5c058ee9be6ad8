import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { jsonTypeOf, stringifyJson, type JsonValue } from '../../core/common/json';
import { shellText } from '../../core/schema/extendedjson';

/** How many characters a folded value shows. */
const GLIMPSE = 48;

/** How many members an unfolded value shows at first. Embeddings have thousands. */
const MEMBERS_AT_ONCE = 100;

interface IValueProps {
  /** `undefined` is a property that the item lacks. */
  readonly value: JsonValue | undefined;
  readonly trans: TranslationBundle;
}

/** A JSON value as text. What is nested or long is folded, and drawn only once it is opened. */
export function Value({ value, trans }: IValueProps): React.JSX.Element {
  if (value === undefined) {
    const label = trans.__('missing');
    return (
      <span
        className="jp-CosmosValue"
        data-type="missing"
        role="img"
        aria-label={label}
        title={label}
      />
    );
  }
  const tagged = shellText(value);
  if (tagged) {
    return (
      <span className="jp-CosmosValue" data-type="number" title={tagged.type}>
        {tagged.text}
      </span>
    );
  }
  if (typeof value === 'object' && value !== null && Object.keys(value).length > 0) {
    return (
      <Fold glimpse={Private.glimpseOf(value)} type={jsonTypeOf(value)}>
        <Members value={value} trans={trans} />
      </Fold>
    );
  }
  if (typeof value === 'string' && (value.length > GLIMPSE * 1.5 || value.includes('\n'))) {
    return (
      <Fold glimpse={`${value.slice(0, GLIMPSE)}…`} type="string">
        <div className="jp-CosmosValue-text">{value}</div>
      </Fold>
    );
  }
  return (
    <span className="jp-CosmosValue" data-type={jsonTypeOf(value)}>
      {typeof value === 'string' && !Private.looksLikeAnotherType(value)
        ? value
        : stringifyJson(value)}
    </span>
  );
}

function Fold(props: {
  glimpse: string;
  type: string;
  children: React.ReactNode;
}): React.JSX.Element {
  const [isOpen, setOpen] = React.useState(false);
  return (
    <details
      className="jp-CosmosValue"
      data-type={props.type}
      onToggle={event => setOpen(event.currentTarget.open)}
    >
      <summary>{props.glimpse}</summary>
      {isOpen && props.children}
    </details>
  );
}

function Members(props: {
  value: Record<string, JsonValue> | JsonValue[];
  trans: TranslationBundle;
}): React.JSX.Element {
  const { value, trans } = props;
  const [limit, setLimit] = React.useState(MEMBERS_AT_ONCE);
  const members = Object.entries(value);
  return (
    <>
      <dl>
        {members.slice(0, limit).map(([name, member]) => (
          <React.Fragment key={name}>
            <dt>{name}</dt>
            <dd>
              <Value value={member} trans={trans} />
            </dd>
          </React.Fragment>
        ))}
      </dl>
      {members.length > limit && (
        <button className="jp-CosmosLinkButton" onClick={() => setLimit(limit * 10)}>
          {trans.__('%1 more', members.length - limit)}
        </button>
      )}
    </>
  );
}

namespace Private {
  export function glimpseOf(value: Record<string, JsonValue> | JsonValue[]): string {
    const brief = (member: JsonValue): string => {
      if (typeof member === 'object' && member !== null) {
        return Array.isArray(member) ? '[…]' : (shellText(member)?.text ?? '{…}');
      }
      return stringifyJson(typeof member === 'string' ? member.slice(0, GLIMPSE) : member);
    };
    const isArray = Array.isArray(value);
    const text = Object.entries(value)
      .slice(0, GLIMPSE / 2)
      .map(([name, member]) => (isArray ? brief(member) : `${name}: ${brief(member)}`))
      .join(', ');
    const short = text.length > GLIMPSE ? `${text.slice(0, GLIMPSE)}…` : text;
    return isArray ? `(${value.length}) [${short}]` : `{${short}}`;
  }

  /** Such text is shown in quotes, so that colour is not all that tells "4" from 4. */
  export function looksLikeAnotherType(text: string): boolean {
    return /^(?:|null|true|false|\[\]|\{\}|-?\d+(?:\.\d+)?|\s.*|.*\s)$/.test(text);
  }
}
