import { expect, it } from 'vitest';

import { magicLanguage } from './language';

it.each([
  ['%%spark\nval a = 1', 'scala'],
  ['\n%%sql -- all\nSELECT 1', 'sql'],
  ['%%pyspark', 'python'],
  ['%scala \r\nval a = 1', 'scala'],
  ['%sql SELECT 1', undefined],
  ['%%sparkr\nx', undefined],
  ['x = 1\n%%sql', undefined],
  ['%%time\nx', undefined]
])('finds the language of %j', (source, language) => {
  expect(magicLanguage(source)).toBe(language);
});
