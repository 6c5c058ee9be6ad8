import * as React from 'react';

import { PARTITION_KEYS } from '../../core/catalogue/olap';
import { keyColumns } from '../../core/common/itemrules';
import { partitionRequest } from '../../core/generate/storecells';
import type { IGestureRequest } from '../../core/gestures/request';
import { LANGUAGES, LANGUAGE_LABELS, type Language } from '../../core/targets';
import { Checkbox, SelectField } from '../components/field';
import { Form, showFormDialog } from '../components/formdialog';
import { useRequest } from '../components/hooks';
import { Notice, Placeholder } from '../components/notice';
import { CellPane } from './cellpane';
import { keyColumnsOf, keysOption, type IKeyColumn } from './keycolumns';
import type { IGestureHost } from './perform';
import { requestFor, type IGestureContext } from './request';
import { reviewRequest } from './review';

interface IPartitionProps {
  readonly context: IGestureContext;
  readonly language: Language;
  readonly host: IGestureHost;
  readonly onSubmit: (request: IGestureRequest) => void;
}

/** Let the user pick a store's keys. Resolves to nothing if they cancel. */
export async function showPartitionForm(
  context: IGestureContext,
  language: Language,
  host: IGestureHost
): Promise<IGestureRequest | undefined> {
  let chosen: IGestureRequest | undefined;
  const isAccepted = await showFormDialog({
    title: host.trans.__('Partition the analytical store: %1', context.container.name),
    acceptLabel: host.trans.__('Insert cell'),
    className: 'jp-CosmosGestureDialog',
    form: <Reading {...{ context, language, host }} onSubmit={request => (chosen = request)} />
  });
  return isAccepted ? chosen : undefined;
}

function Reading(props: IPartitionProps): React.JSX.Element {
  const { client, trans } = props.host;
  const columns = useRequest(signal => keyColumnsOf(props.context, client, signal));
  switch (columns.status) {
    case 'loading':
      return <Placeholder busy>{trans.__("Reading the store's columns…")}</Placeholder>;
    case 'failed':
      return <Notice kind="error">{columns.message}</Notice>;
    case 'ready':
      return <PartitionForm {...props} columns={columns.value} />;
  }
}

function PartitionForm(props: IPartitionProps & { columns: IKeyColumn[] }): React.JSX.Element {
  const { context, columns } = props;
  const { editors, trans } = props.host;
  const [language, setLanguage] = React.useState(props.language);
  const [keys, setKeys] = React.useState(() => {
    // The lower levels of a hierarchical key have too many values.
    const [first] = keyColumns(context.container.partitionKey ?? []);
    return columns.filter(({ name }) => name !== 'id' && name === first);
  });
  const options = { [PARTITION_KEYS]: keysOption(keys) };
  const request = partitionRequest(requestFor(context, { language, options }));
  const review = keys.length > 0 ? reviewRequest(request, []) : undefined;
  const source = review?.source ?? '';
  const advice =
    columns.length > 0
      ? trans.__('The cell follows once you choose a key.')
      : trans.__('A key is a top-level string, number or boolean. This store has none.');

  return (
    <Form invalid={source === ''} onSubmit={() => props.onSubmit(request)}>
      <div className="jp-CosmosGestureForm-fields">
        <SelectField
          label={trans.__('Language')}
          value={language}
          choices={LANGUAGES.map(value => ({ value, label: LANGUAGE_LABELS[value] }))}
          onChange={value => setLanguage(LANGUAGES.find(name => name === value) ?? language)}
        />
        <fieldset className="jp-CosmosStoreKeys">
          <legend>{trans.__('Keys')}</legend>
          <div className="jp-CosmosField-help">
            {trans.__(
              'A query that filters on a key reads less. Choose columns with few values: together, 1,000 combinations at most.'
            )}
          </div>
          {columns.map(column => (
            <Checkbox
              key={column.name}
              label={trans.__('%1 (%2)', column.name, column.type)}
              checked={keys.includes(column)}
              onChange={isKey =>
                setKeys(isKey ? [...keys, column] : keys.filter(key => key !== column))
              }
            />
          ))}
        </fieldset>
      </div>
      <CellPane
        problems={review?.others ?? []}
        advice={review ? undefined : advice}
        {...{ request, source, editors, trans }}
      />
    </Form>
  );
}
