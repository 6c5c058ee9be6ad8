import { describe, expect, it } from 'vitest';

import { request } from '../testing/requests';
import { CUSTOM_QUERY, pandasCell } from './storecells';

describe('the pandas cell', () => {
  const base = request({ target: 'local', language: 'python' });

  it('reads the store if it has one, and no query', () => {
    const options = { [CUSTOM_QUERY]: 'SELECT * FROM c WHERE c.a = "b"' };
    expect(pandasCell({ ...base, store: {} }).source).not.toContain('live');
    expect(pandasCell(base).source).toContain(', live=True)');
    expect(pandasCell({ ...base, store: {}, options }).source).toMatch(/live=True,\s+query=/);
  });

  it("checks its query as Spark's read does, and takes no other option", () => {
    const withOption = (name: string, value: string) =>
      pandasCell({ ...base, options: { [name]: value } });
    expect(withOption(CUSTOM_QUERY, 'SELECT TOP 5 * FROM c').warnings).toEqual([
      expect.stringContaining('once per partition')
    ]);
    expect(() => withOption(CUSTOM_QUERY, 'c.a = 1')).toThrow('starts with SELECT');
    expect(() => withOption('spark.cosmos.read.maxItemCount', '5')).toThrow('no option but');
  });
});
