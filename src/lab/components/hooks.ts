import type { ISignal } from '@lumino/signaling';
import { useEffect, useReducer, useState } from 'react';

import { settle, type Loadable } from '../common/loadable';

/** Draw the component again whenever a model says that it has changed. */
export function useModel(model: { readonly changed: ISignal<unknown, unknown> }): void {
  const [, redraw] = useReducer((revision: number) => revision + 1, 0);
  useEffect(() => {
    const slot = (): void => redraw();
    model.changed.connect(slot);
    // The model may have changed between the first drawing and now.
    slot();
    return () => {
      model.changed.disconnect(slot);
    };
  }, [model]);
}

/** A signal that aborts when the component goes, as it does when its dialog is cancelled. */
export function useLifetime(): AbortSignal {
  const [controller] = useState(() => new AbortController());
  useEffect(() => () => controller.abort(), [controller]);
  return controller.signal;
}

/** The outcome of one request, which is made when the component appears and aborted when it goes. */
export function useRequest<T>(request: (signal: AbortSignal) => Promise<T>): Loadable<T> {
  const [first] = useState(() => request);
  const [outcome, setOutcome] = useState<Loadable<T>>({ status: 'loading' });
  const signal = useLifetime();
  useEffect(() => void settle(first(signal)).then(setOutcome), [first, signal]);
  return outcome;
}
