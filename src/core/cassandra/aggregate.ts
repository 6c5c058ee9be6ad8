import { sqlName } from '../code/quoting';
import type { IGestureRequest } from '../gestures/request';
import { namesIn, valuesOf } from './parameters';

export const COUNT = 'row_count';

/** The columns to group by, and what to compute for each group, in Spark SQL. */
export function aggregationOf(request: IGestureRequest): { groups: string[]; totals: string[] } {
  const values = valuesOf(request);
  const totals = namesIn(values.of).flatMap(column =>
    ['sum', 'avg', 'min', 'max'].map(
      total => `${total}(${sqlName(column)}) AS ${sqlName(`${total}_${column}`)}`
    )
  );
  return { groups: namesIn(values['group-by']), totals: [`count(*) AS ${COUNT}`, ...totals] };
}
