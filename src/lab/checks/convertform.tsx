import { showErrorMessage } from '@jupyterlab/apputils';
import type { NotebookPanel } from '@jupyterlab/notebook';
import * as React from 'react';

import { messageOf } from '../../core/common/errors';
import { SOURCE_TARGETS, type IConvertibleLink, type INote } from '../../core/convert/conversion';
import { convertCells } from '../../core/convert/convert';
import { TARGETS, TARGET_IDS, runtimeLabel, type TargetId } from '../../core/targets';
import { Field, SelectField } from '../components/field';
import { Form, showFormDialog } from '../components/formdialog';
import { Notice } from '../components/notice';
import { cellsOfPanel, languageOfPanel } from './cells';
import { applyToPanel } from './conversion';
import { ConversionDiff } from './diff';
import type { ChecksHost } from './host';
import { useStorePlans } from './storeplans';

export async function showConvertDialog(panel: NotebookPanel, host: ChecksHost): Promise<void> {
  const { trans, gestures } = host;
  const title = trans.__('Convert notebook');
  await panel.context.ready;
  let links: IConvertibleLink[];
  try {
    links = await gestures.client.request('links/list', {});
  } catch (error) {
    return showErrorMessage(title, messageOf(error));
  }
  await showFormDialog({
    title,
    acceptLabel: trans.__('Convert'),
    className: 'jp-CosmosConvertDialog',
    form: <ConvertForm panel={panel} host={host} links={links} />
  });
}

interface IConvertFormProps {
  readonly panel: NotebookPanel;
  readonly host: ChecksHost;
  readonly links: readonly IConvertibleLink[];
}

function ConvertForm({ panel, host, links }: IConvertFormProps): React.JSX.Element {
  const { trans } = host;
  const { targets, client } = host.gestures;
  const current = targets.get(panel.context.model);
  const source = SOURCE_TARGETS.find(id => id === current);
  const language = languageOfPanel(panel) ?? 'python';
  const [cells, setCells] = React.useState(() => cellsOfPanel(panel));
  // Someone who has switched the target already wants the cells to follow.
  const [from, setFrom] = React.useState(source ?? 'synapse');
  const [to, setTo] = React.useState<TargetId>(source ? 'fabric' : current);
  const [runtime, setRuntime] = React.useState(() => targets.runtime(panel.model, to));
  const { stores, isPlanning, fields } = useStorePlans({ cells, links, to, client, trans });
  const conversion = React.useMemo(
    () => convertCells(cells, { from, to, runtime, links, language, stores }),
    [cells, from, to, runtime, links, language, stores]
  );

  const apply = (): void => {
    const now = cellsOfPanel(panel);
    if (JSON.stringify(now) !== JSON.stringify(cells)) {
      setCells(now);
      throw new Error(trans.__('The notebook has changed meanwhile. Look at the changes again.'));
    }
    applyToPanel(panel, conversion, language);
    targets.set(panel.context.model, to, runtime);
  };

  const describe = ({ place, message }: INote): string =>
    place ? trans.__('Cell %1: %2', place.cell + 1, message) : message;
  const headings = {
    'to-do': trans.__('Left for you to do'),
    changed: trans.__('What changes in meaning')
  };

  return (
    <Form invalid={isPlanning} onSubmit={apply}>
      <div className="jp-CosmosConvertForm-choices">
        <TargetField
          label={trans.__('From')}
          choices={SOURCE_TARGETS}
          value={from}
          onChange={setFrom}
        />
        <TargetField
          label={trans.__('To')}
          choices={TARGET_IDS}
          value={to}
          onChange={target => {
            setTo(target);
            setRuntime(targets.runtime(panel.model, target));
          }}
        />
        {TARGETS[to].runtimes.length > 1 && (
          <SelectField
            label={trans.__('Runtime')}
            value={runtime}
            choices={TARGETS[to].runtimes.map(one => ({
              value: one.id,
              label: runtimeLabel(to, one)
            }))}
            onChange={setRuntime}
          />
        )}
        {fields}
        {(['to-do', 'changed'] as const).map(kind => {
          const notes = conversion.notes.filter(note => note.kind === kind);
          return (
            notes.length > 0 && (
              <Notice key={kind} kind={kind === 'to-do' ? 'warning' : 'info'}>
                <div>
                  <strong>{headings[kind]}</strong>
                  <ul>
                    {notes.map((note, index) => (
                      <li key={index}>{describe(note)}</li>
                    ))}
                  </ul>
                </div>
              </Notice>
            )
          );
        })}
      </div>
      <ConversionDiff cells={cells} conversion={conversion} trans={trans} />
    </Form>
  );
}

function TargetField<Id extends TargetId>(props: {
  label: string;
  choices: readonly Id[];
  value: Id;
  onChange: (id: Id) => void;
}): React.JSX.Element {
  const { label, choices, value, onChange } = props;
  return (
    <Field label={label}>
      {control => (
        <select
          {...control}
          value={value}
          onChange={({ target }) => onChange(choices[target.selectedIndex] ?? value)}
        >
          {choices.map(id => (
            <option key={id} value={id}>
              {TARGETS[id].label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}
