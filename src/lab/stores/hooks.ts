import { useEffect } from 'react';

import type { ContainerAddress } from '../../core/contract/routes';
import { useModel } from '../components/hooks';
import type { IStoreEntry, StoresModel } from '../models/stores';

/** A container's store, kept current for as long as the component is there. */
export function useStore(stores: StoresModel, address: ContainerAddress): IStoreEntry | undefined {
  useModel(stores);
  useEffect(() => stores.watch(), [stores]);
  return stores.find(address);
}
