import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import type { ISourceCell } from '../../core/cells/model';
import type {
  IConvertibleLink,
  IStorePlan,
  IStoreSource,
  StoreChoice
} from '../../core/convert/conversion';
import {
  STORE_CHOICES,
  isSameSource,
  planStore,
  storeChoicesOn,
  storeSources
} from '../../core/convert/storeplans';
import type { TargetId } from '../../core/targets';
import type { IServiceClient } from '../common/tokens';
import { SelectField } from '../components/field';

interface IOptions {
  readonly cells: readonly ISourceCell[];
  readonly links: readonly IConvertibleLink[];
  readonly to: TargetId;
  readonly client: IServiceClient;
  readonly trans: TranslationBundle;
}

interface IStorePlans {
  readonly stores: readonly IStorePlan[];
  /** Whether an account is still being asked about a choice. */
  readonly isPlanning: boolean;
  readonly fields: React.ReactNode;
}

/** A field for each container whose analytical store the cells read, and what the user chose. */
export function useStorePlans({ cells, links, to, client, trans }: IOptions): IStorePlans {
  const sources = React.useMemo(() => storeSources(cells, links), [cells, links]);
  const [plans, setPlans] = React.useState<readonly (IStorePlan & { isPending?: true })[]>([]);
  const stores = React.useMemo(
    () => plans.filter(({ choice }) => storeChoicesOn(to).includes(choice)),
    [plans, to]
  );
  const offered = storeChoicesOn(to);

  const choose = async (source: IStoreSource, choice: StoreChoice): Promise<void> => {
    const pending = { ...source, choice, isPending: true } as const;
    setPlans(now => [...now.filter(plan => !isSameSource(plan, source)), pending]);
    const planned = await planStore(source, choice, (...call) => client.request(...call));
    setPlans(now => now.map(plan => (plan === pending ? planned : plan)));
  };

  const fields = (offered.length > 0 ? sources : []).map(source => {
    const choice = stores.find(plan => isSameSource(plan, source))?.choice ?? 'live';
    return (
      <SelectField
        key={JSON.stringify(source)}
        label={trans.__('Read %1 from', source.container)}
        help={trans.__('In place of its analytical store: %1.', STORE_CHOICES[choice].cost)}
        value={choice}
        choices={offered.map(value => ({ value, label: STORE_CHOICES[value].label }))}
        onChange={value => void choose(source, offered.find(one => one === value) ?? choice)}
      />
    );
  });
  return { stores, isPlanning: stores.some(({ isPending }) => isPending), fields };
}
