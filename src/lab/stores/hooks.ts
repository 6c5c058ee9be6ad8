import { useEffect } from 'react';

import type { ContainerAddress } from '../../core/api';
import { useModel } from '../components/hooks';
import type { IStoreEntry, StoresModel } from './model';

/** A container's store, kept current for as long as the component is there. */
export function useStore(stores: StoresModel, address: ContainerAddress): IStoreEntry | undefined {
  useModel(stores);
  useEffect(() => stores.watch(), [stores]);
  return stores.find(address);
}
