import { expect, it } from 'vitest';

import { isOnlyWarnings } from './warnings';

it.each([
  ['Warning: a\nNote: b\n', true],
  ['Warning: a\n  and more\n\n', true],
  ['/tmp/ipykernel_7/12.py:1: UserWarning: a\n  frame = read_pandas("shop", "orders")\n', true],
  ['C:\\Temp\\my cells\\12.py:3: UserWarning: a\r\n  read()\r\n', true],
  ['Warning: a\nThe disk is full\n', false],
  ['  at Main.run\nWarning: a\n', false],
  ['Error: Warning: a\n', false],
  ['', false]
])('%j holds only warnings: %s', (text, expected) => {
  expect(isOnlyWarnings(text)).toBe(expected);
});
