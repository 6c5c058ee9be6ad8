// The form's choices about a load's columns, and the sample that they rest on.
import * as React from 'react';

import { generatorFor } from '../../core/apis/sparkcode';
import { needsSampling } from '../../core/generate/sampling';
import { readsStore, reshapesRows, type IGestureRequest } from '../../core/gestures/request';
import { samplingFor } from '../../core/nosql/pinning';
import type { IStruct } from '../../core/schema/sparktypes';
import { settle, valueOf, type Loadable } from '../common/loadable';
import type { IServiceClient } from '../common/tokens';
import { useLifetime } from '../components/hooks';

export type Shape = Pick<IGestureRequest, 'view' | 'flatten' | 'explode'>;

export interface IColumnChoices {
  /** The form's request with these choices. */
  readonly request: IGestureRequest;
  /** Whether the cell needs a sample that is not there. */
  readonly isWaiting: boolean;
  /** Whether the columns come from a sample that the form must ask for. */
  readonly needsSample: boolean;
  /** Absent if none has been taken with the options as they are now. */
  readonly sample?: Loadable<unknown>;
  readonly hasSampled: boolean;
  readonly takeSample: () => void;
  /** The columns to choose from. */
  readonly columns?: IStruct;
  readonly pins: boolean;
  readonly setPins: (pins: boolean) => void;
  readonly shape: Shape;
  readonly setShape: (shape: Shape) => void;
}

/** A sample costs RU, so it is taken on request, and not while an option is being typed. */
export function useColumnChoices(given: IGestureRequest, client: IServiceClient): IColumnChoices {
  const [pins, setPins] = React.useState(false);
  const [shape, setShape] = React.useState<Shape>({ view: given.view });
  const [taken, setTaken] = React.useState<{ key: string; reply: Loadable<{ schema: IStruct }> }>();
  const signal = useLifetime();

  const plain = { ...given, view: undefined };
  const sampling = samplingFor(plain);
  const key = JSON.stringify(sampling);
  const sample = taken?.key === key ? taken.reply : undefined;
  const takeSample = (): void => {
    if (taken && !sample) {
      // They were about other columns.
      setShape({});
    }
    setTaken({ key, reply: { status: 'loading' } });
    void settle(client.request('items/columns', sampling, signal)).then(reply =>
      setTaken(latest => (latest?.key === key ? { key, reply } : latest))
    );
  };

  const schema = valueOf(sample)?.schema;
  const needsSample = needsSampling(plain);
  const columns = generatorFor(plain).loadedColumns({ ...plain, schema });
  const shaped = { ...plain, ...((needsSample || columns) && shape) };
  const usesSample = needsSample && (reshapesRows(shaped) || (pins && !readsStore(plain)));
  return {
    request: usesSample ? { ...shaped, schema } : shaped,
    isWaiting: usesSample && !schema,
    hasSampled: taken !== undefined,
    ...{ needsSample, sample, takeSample, columns, pins, setPins, shape, setShape }
  };
}
