import * as React from 'react';

import type { ContainerAddress } from '../../core/contract/routes';
import type { StoreEstimate } from '../../core/contract/stores';
import { REPRESENTATIONS } from '../../core/schema/storecolumns';
import { costPerDay } from '../../core/store/upkeep';
import { formatNumber } from '../common/format';
import { SelectField } from '../components/field';
import { Form, showFormDialog } from '../components/formdialog';
import { useRequest } from '../components/hooks';
import { Notice, Placeholder } from '../components/notice';
import type { IStoresHost } from './host';
import { draftOf, settingsOf, wrongAmounts } from './settings';
import { SettingsFields } from './settingsfields';
import { formatDuration, formatSize } from './words';

interface IEnableProps extends IStoresHost {
  readonly address: ContainerAddress;
}

export async function showEnableDialog(
  address: ContainerAddress,
  host: IStoresHost
): Promise<void> {
  await showFormDialog({
    title: host.trans.__('Enable an analytical store for %1', address.container),
    acceptLabel: host.trans.__('Enable'),
    className: 'jp-CosmosStoreDialog',
    form: <Estimating address={address} {...host} />
  });
}

/** Nothing can be enabled until its cost has been shown. */
function Estimating(props: IEnableProps): React.JSX.Element {
  const { address, client, trans } = props;
  const estimate = useRequest(signal => client.request('stores/estimate', address, signal));
  if (estimate.status === 'ready') {
    return <EnableForm {...props} estimate={estimate.value} />;
  }
  return estimate.status === 'failed' ? (
    <Notice kind="error">{estimate.message}</Notice>
  ) : (
    <Placeholder busy>{trans.__('Estimating the cost…')}</Placeholder>
  );
}

function EnableForm(props: IEnableProps & { estimate: StoreEstimate }): React.JSX.Element {
  const { address, estimate, client, trans } = props;
  const { items, requestUnits, diskBytes } = estimate;
  const [draft, setDraft] = React.useState(draftOf(estimate.settings));
  const settings = settingsOf(draft);
  // The service proposes full fidelity only where nothing else is possible.
  const isFixed = estimate.settings.representation === 'full-fidelity';
  const seconds = requestUnits / settings.requestUnitBudget;
  // Half-typed settings have no cost to show.
  const daily = wrongAmounts(draft).every(name => name === 'retentionDays')
    ? costPerDay(estimate.upkeep, settings)
    : { polling: 0, comparison: 0 };
  const cost = [
    trans._n(
      'The first copy of %2 item takes about %3 RU and %4 of disk.',
      'The first copy of %2 items takes about %3 RU and %4 of disk.',
      items,
      formatNumber(items),
      formatNumber(requestUnits),
      formatSize(diskBytes)
    ),
    Number.isFinite(seconds) &&
      seconds >= 1 &&
      trans.__('At this budget it lasts at least %1.', formatDuration(seconds * 1000)),
    daily.polling > 0 &&
      trans.__(
        'Looking for changes takes about %1 RU a day, even if there are none.',
        formatNumber(daily.polling)
      ),
    daily.comparison > 0 &&
      trans.__(
        'Comparing keys to find deletes takes about %1 RU a day.',
        formatNumber(daily.comparison)
      )
  ];
  const enable = async (): Promise<void> => {
    await client.request('stores/enable', { ...address, settings });
  };
  return (
    <Form invalid={wrongAmounts(draft).length > 0} onSubmit={enable}>
      <div>
        {trans.__(
          'A store is a copy on the Jupyter server that keeps itself current. Spark and pandas read it for no RU.'
        )}
      </div>
      <Notice kind="info">{cost.filter(Boolean).join(' ')}</Notice>
      <SelectField
        label={trans.__('Representation')}
        help={
          draft.representation === 'well-defined'
            ? trans.__(
                'A property keeps its first type. Values of other types are left out and counted. This cannot be changed later.'
              )
            : trans.__(
                'Each value sits under its type, as in %1, so no types conflict. This cannot be changed later.',
                isFixed ? 'price.float64' : 'price.num'
              )
        }
        value={draft.representation}
        choices={[
          { value: 'well-defined', label: trans.__('Well-defined'), disabled: isFixed },
          { value: 'full-fidelity', label: trans.__('Full fidelity') }
        ]}
        onChange={value => {
          const chosen = REPRESENTATIONS.find(name => name === value);
          setDraft({ ...draft, representation: chosen ?? draft.representation });
        }}
      />
      <SettingsFields draft={draft} onChange={setDraft} trans={trans} />
    </Form>
  );
}
