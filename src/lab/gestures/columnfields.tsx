import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { usesCosmosOltp } from '../../core/apis';
import { ddlType } from '../../core/code/ddl';
import { UNKNOWN_TYPE } from '../../core/gestures/expressions';
import { readsStore, reshapesRows } from '../../core/gestures/request';
import type { ColumnPath } from '../../core/gestures/rowview';
import { whyNotPinned } from '../../core/nosql/pinning';
import type { IStruct } from '../../core/schema/sparktypes';
import { pathOf } from '../../core/spark/mixed';
import { Button } from '../components/button';
import { Checkbox, SelectField } from '../components/field';
import { Notice, Placeholder } from '../components/notice';
import type { IColumnChoices } from './columnchoices';
import { arraysIn, fieldTree, pickedPart, picksIn, type IFieldNode, type Picks } from './fieldtree';

interface IColumnFieldsProps {
  readonly choices: IColumnChoices;
  readonly trans: TranslationBundle;
}

/** Pins a read's schema, and picks, flattens and explodes a load's fields. */
export function ColumnFields(props: IColumnFieldsProps): React.JSX.Element | null {
  const { choices, trans } = props;
  const { request, needsSample, hasSampled, takeSample, columns } = choices;
  const [initiallyOpen] = React.useState(() => reshapesRows(request));
  const isLoad = request.gesture === 'load' || request.gesture === 'read-stream';
  // The other APIs' cells have a schema in any case.
  const offersPin = usesCosmosOltp(request.link.api) && (isLoad || request.gesture === 'table');
  if (!offersPin && !(isLoad && (needsSample || columns))) {
    return null;
  }
  const samples = needsSample && (isLoad || !readsStore(request));
  return (
    <details
      className="jp-CosmosOptions jp-CosmosShape"
      open={initiallyOpen}
      onToggle={event => event.currentTarget.open && samples && !hasSampled && takeSample()}
    >
      <summary>{trans.__('Schema and fields')}</summary>
      {offersPin && <PinField {...props} />}
      {samples && <SampleStatus {...props} />}
      {isLoad && columns && <ShapeFields {...props} columns={columns} />}
    </details>
  );
}

function PinField({ choices, trans }: IColumnFieldsProps): React.JSX.Element {
  const obstacle = whyNotPinned(choices.request);
  const isNeeded = reshapesRows(choices.request);
  const help = isNeeded
    ? trans.__('Needed, since a later sample might lack your fields.')
    : trans.__(
        'Types and order are then the same on every platform, and no run pays for a sample.'
      );
  return (
    <div>
      <Checkbox
        label={trans.__('Pin the schema')}
        checked={!obstacle && (isNeeded || choices.pins)}
        disabled={obstacle !== undefined || isNeeded}
        onChange={choices.setPins}
      />
      <div className="jp-CosmosField-help">
        {obstacle ? trans.__('Not here: %1.', obstacle) : help}
      </div>
    </div>
  );
}

function SampleStatus({ choices, trans }: IColumnFieldsProps): React.JSX.Element | null {
  const { sample, hasSampled, takeSample } = choices;
  if (sample?.status === 'ready') {
    return null;
  }
  if (sample?.status === 'loading') {
    return <Placeholder busy>{trans.__('Finding the columns…')}</Placeholder>;
  }
  return (
    <>
      {sample && <Notice kind="error">{sample.message}</Notice>}
      {!sample && hasSampled && (
        <Notice kind="info">{trans.__('The cell now reads something else.')}</Notice>
      )}
      <Button onClick={takeSample}>{trans.__('Find the columns')}</Button>
    </>
  );
}

function ShapeFields(props: IColumnFieldsProps & { columns: IStruct }): React.JSX.Element {
  const { columns, trans } = props;
  const { shape, setShape } = props.choices;
  const { view, flatten = false, explode } = shape;
  const root = fieldTree(columns, explode);
  const arrays = arraysIn(columns);
  const picks = view?.columns;
  const setExplode = (path: ColumnPath | undefined): void =>
    setShape({
      ...shape,
      explode: path,
      view: { ...view, columns: picksIn(fieldTree(columns, path), picks) }
    });
  const onPick = (path: ColumnPath, isPicked: boolean): void =>
    setShape({ ...shape, view: { ...view, columns: picksIn(root, picks, { path, isPicked }) } });
  return (
    <>
      {(flatten || root.children.some(({ children }) => children.length > 0)) && (
        <Checkbox
          label={trans.__('Flatten nested objects')}
          checked={flatten}
          onChange={checked => setShape({ ...shape, flatten: checked })}
        />
      )}
      {arrays.length > 0 && (
        <SelectField
          label={trans.__('Array to explode')}
          help={trans.__('A row for each element, and one if there is none.')}
          value={explode ? pathOf(explode) : ''}
          choices={[
            { value: '', label: trans.__('None') },
            ...arrays.map(path => ({ value: pathOf(path) }))
          ]}
          onChange={value => setExplode(arrays.find(path => pathOf(path) === value))}
        />
      )}
      <div className="jp-CosmosShape-tree" role="group" aria-label={trans.__('Fields')}>
        <FieldPick node={root} {...{ picks, onPick, trans }} />
      </div>
    </>
  );
}

function FieldPick(props: {
  node: IFieldNode;
  picks: Picks;
  onPick: (path: ColumnPath, isPicked: boolean) => void;
  trans: TranslationBundle;
}): React.JSX.Element {
  const { node, picks, onPick, trans } = props;
  const { path, type, children } = node;
  const part = pickedPart(node, picks);
  const name = path.at(-1);
  return (
    <>
      <label className="jp-CosmosCheckbox">
        <input
          type="checkbox"
          aria-label={name === undefined ? undefined : pathOf(path)}
          checked={part === 'all'}
          ref={input => {
            if (input) {
              input.indeterminate = part === 'some';
            }
          }}
          onChange={event => onPick(path, event.target.checked)}
        />
        <span className="jp-CosmosShape-name" title={name}>
          {name ?? trans.__('All fields')}
        </span>
        {name !== undefined && type !== UNKNOWN_TYPE && (
          <span className="jp-CosmosShape-type">
            {typeof type === 'string' ? ddlType(type).toLowerCase() : type.type}
          </span>
        )}
      </label>
      {children.length > 0 && (
        <ul>
          {children.map(child => (
            <li key={child.path.at(-1)}>
              <FieldPick {...props} node={child} />
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
