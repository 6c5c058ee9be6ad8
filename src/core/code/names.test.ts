import fc from 'fast-check';
import { expect, it } from 'vitest';

import { tableFor, variableFor, variableProblem } from './names';
import { isPlainSqlName } from './quoting';

it.each([
  ['orders', 'orders_df', 'orders'],
  ['Sales Orders', 'sales_orders_df', 'Sales_Orders'],
  ["café-l'été", 'cafe_l_ete_df', 'cafe_l_ete'],
  ['2024 logs', 'df_2024_logs', 't_2024_logs'],
  ['order', 'order_df', 'order_items']
])('names things after %s', (container, variable, table) => {
  expect([variableFor(container, 'df'), tableFor(container)]).toEqual([variable, table]);
});

it('keeps names in other scripts apart', () => {
  expect(tableFor('注文')).not.toBe(tableFor('商品'));
});

it('does not reuse a name', () => {
  expect(variableFor('orders', 'df', ['orders_df', 'Orders_DF_2'])).toBe('orders_df_3');
});

it('makes a valid name of any container', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary', minLength: 1 }), name => {
      expect(variableProblem(variableFor(name, 'df'), 'python')).toBeUndefined();
      expect(variableProblem(variableFor(name, 'df'), 'scala')).toBeUndefined();
      expect(isPlainSqlName(tableFor(name))).toBe(true);
    }),
    { seed: 1, numRuns: 500 }
  );
});

it("refuses only the keywords of the cell's own language", () => {
  expect(variableProblem('final', 'python')).toBeUndefined();
  expect(variableProblem('final', 'scala')).toBe('it is a keyword');
  expect(variableProblem('lambda', 'python')).toBe('it is a keyword');
  expect(variableProblem('lambda', 'scala')).toBeUndefined();
});
