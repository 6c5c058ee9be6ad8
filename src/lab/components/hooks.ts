import type { ISignal } from '@lumino/signaling';
import { useEffect, useReducer } from 'react';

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
