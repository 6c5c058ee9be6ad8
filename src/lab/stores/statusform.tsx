import * as React from 'react';

import type { ContainerAddress } from '../../core/contract/routes';
import type { StoreStatus } from '../../core/contract/stores';
import { formatNumber } from '../common/format';
import { Form, showFormDialog } from '../components/formdialog';
import { Notice } from '../components/notice';
import { useStore } from './hooks';
import type { IStoresHost } from './host';
import { Losses } from './losses';
import { draftOf, settingsOf, wrongAmounts } from './settings';
import { SettingsFields } from './settingsfields';
import { CopyProgress, StateBadge, describeFigures, type IStoreProps } from './summary';
import { describeState } from './words';

export async function showStatusDialog(
  address: ContainerAddress,
  host: IStoresHost
): Promise<void> {
  const initial = await host.client.request('stores/status', address);
  await showFormDialog({
    title: host.trans.__('Analytical store of %1', address.container),
    acceptLabel: host.trans.__('Save settings'),
    className: 'jp-CosmosStoreDialog',
    form: <StatusForm initial={initial} {...host} />
  });
}

function StatusForm(props: IStoresHost & { initial: StoreStatus }): React.JSX.Element {
  const { initial, client, stores, trans } = props;
  const address = { link: initial.link, container: initial.container };
  const store = useStore(stores, address) ?? { ...initial, isSyncRequested: false };
  const [draft, setDraft] = React.useState(draftOf(initial.settings));
  const save = async (): Promise<void> => {
    // This fails if the store was disabled meanwhile, where saving would pay for a new copy.
    await client.request('stores/status', address);
    await client.request('stores/enable', { ...address, settings: settingsOf(draft) });
  };
  return (
    <Form invalid={wrongAmounts(draft).length > 0} onSubmit={save}>
      {store.problem && <Notice kind="error">{store.problem}</Notice>}
      <Facts store={store} trans={trans} />
      <Losses store={store} trans={trans} />
      <SettingsFields draft={draft} onChange={setDraft} trans={trans} />
    </Form>
  );
}

function Facts(props: IStoreProps): React.JSX.Element {
  const { store, trans } = props;
  const time = (at: number | undefined): string =>
    at === undefined ? trans.__('not yet') : new Date(at).toLocaleString();
  const meanings = {
    copying: trans.__('A load waits for this first copy.'),
    syncing: trans.__('It is catching up.'),
    current: trans.__('It had every change when it last looked.'),
    failed: trans.__('It tries again by itself.'),
    detached: trans.__('It follows no container, and keeps the rows that it had.')
  };
  const facts: [string, React.ReactNode][] = [
    [
      trans.__('State'),
      <>
        <StateBadge store={store}>{describeState(store, trans)}</StateBadge> {meanings[store.state]}
        <CopyProgress {...props} />
      </>
    ],
    [trans.__('Holds'), describeFigures(props)],
    [trans.__('Caught up'), time(store.caughtUpAt)],
    [
      trans.__('Deletes'),
      store.deletes &&
        (store.deletes === 'feed'
          ? trans.__('arrive through the change feed')
          : trans.__("are found by comparing keys, since the account's feed shows none"))
    ],
    [trans.__('Keys compared'), time(store.comparedAt)],
    [
      trans.__('Representation'),
      store.settings.representation === 'well-defined'
        ? trans.__('well-defined')
        : trans.__('full fidelity')
    ],
    [
      trans.__('Delta table'),
      store.version >= 0 && trans.__('%1 (version %2)', store.path, formatNumber(store.version))
    ]
  ];
  return (
    <dl className="jp-CosmosStoreFacts">
      {facts
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <React.Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </React.Fragment>
        ))}
    </dl>
  );
}
