import { useEffect, useState } from 'react';

import type { ContainerAddress } from '../../core/api';
import { useModel } from '../components/hooks';
import { settle, type Loadable } from '../loadable';
import type { IStoreEntry, StoresModel } from './model';

/** A container's store, kept current for as long as the component is there. */
export function useStore(stores: StoresModel, address: ContainerAddress): IStoreEntry | undefined {
  useModel(stores);
  useEffect(() => stores.watch(), [stores]);
  return stores.find(address);
}

/** The outcome of one request, which is made when the component appears and aborted when it goes. */
export function useRequest<T>(request: (signal: AbortSignal) => Promise<T>): Loadable<T> {
  const [first] = useState(() => request);
  const [outcome, setOutcome] = useState<Loadable<T>>({ status: 'loading' });
  useEffect(() => {
    const controller = new AbortController();
    void settle(first(controller.signal)).then(setOutcome);
    return () => controller.abort();
  }, [first]);
  return outcome;
}
