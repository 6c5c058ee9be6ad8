import { describe, expect, it } from 'vitest';

import { generateCell } from '../../core/generate/generate';
import { TARGET_IDS, type Language } from '../../core/targets';
import { request } from '../../core/testing/requests';
import { framesIn, tablesIn, type Frame } from './scan';

/** The names that a cell leaves behind, with ~ before a stream and : before a view. */
function scan(language: Language, source: string, known: Frame[] = []): string {
  return framesIn([{ language, source }], known)
    .map(
      frame => `${frame.language === 'sql' ? ':' : ''}${frame.streaming ? '~' : ''}${frame.name}`
    )
    .join(' ');
}

describe('framesIn', () => {
  it.each([
    ['a = spark.read.format("x").load()', 'a'],
    ['a = spark.range(3)\nb = a.filter(a.id > 1).select(f("x"), [1])', 'a b'],
    ['a = spark.range(3)\nb = spark.range(3)\na = a.limit(1)', 'b a'],
    ['a = spark.range(3); b = a', 'a b'],
    ['a: DataFrame = spark.read \\\n  .json("x")', 'a'],
    ['a = (\n  spark.readStream  # it\'s (\n  .load()\n)\nb = a.groupBy("x").count()', '~a ~b'],
    ['größe = spark.sql("""\nx = spark.range(1)\n""")', 'größe'],
    ['a = spark.range(3)\nn = a.count()\nrows = a.collect()\np = a.toPandas().drop()', 'a'],
    ['a = spark.range(3)\nw = a.write.parquet("x")\nc = a["id"]\nd = a.id', 'a'],
    ['a = spark.readStream.load()\nq = a.writeStream.start()', '~a'],
    ['a = spark.range(3)\na = 5', ''],
    ['# a = spark.range(3)\ns = "b = spark.range(3)"\nc = spark', ''],
    ['def f():\n    a = spark.range(3)\ng(b = spark.range(3))', ''],
    ['a = spark.range(3)\r\nb = a.limit(1)\r\n', 'a b'],
    ['a = spark.range(3)\na.createOrReplaceTempView("v")\n# a.createTempView("w")', 'a :v']
  ])('reads the Python %j', (source, expected) => {
    expect(scan('python', source)).toBe(expected);
  });

  it.each([
    ['val a = spark.read\n  .load()\nvar b = a.\n  limit(1)', 'a b'],
    ['val a: DataFrame = Seq((1, \'(\')).toDF("n", "c")', 'a'],
    ['/* val a = spark.range(1) */ // val b = spark.range(1)', ''],
    ['def f() = {\n  val a = spark.range(1)\n}', '']
  ])('reads the Scala %j', (source, expected) => {
    expect(scan('scala', source)).toBe(expected);
  });

  it('reads views, but neither tables nor comments', () => {
    const source = 'create temp view `a``b` AS SELECT 1; -- CREATE VIEW c\nCREATE TABLE t (x int)';
    expect(scan('sql', source)).toBe(':a`b');
    expect(tablesIn([{ language: 'sql', source }])).toEqual(['a`b', 't']);
  });

  it('keeps the languages apart', () => {
    const cells = [
      { language: 'python', source: 'a = spark.range(3)' },
      { language: 'scala', source: 'val b = a.limit(1)' }
    ] as const;
    expect(framesIn(cells).map(({ name }) => name)).toEqual(['a']);
  });

  it('believes the kernel, and orders its frames by the text', () => {
    const known = ['a', 'b', 'c'].map(
      name => ({ name, language: 'python', streaming: false }) as const
    );
    expect(scan('python', 'b = make()\na = make()\nd = a.limit(1)', known)).toBe('c b a d');
  });

  it.each(TARGET_IDS)('knows what our own cells for %s make', target => {
    for (const language of ['python', 'scala'] as const) {
      const common = { target, language, notebookLanguage: language, dataFrame: 'x' };
      const made = (changes: object, cell: Language = language) =>
        scan(cell, generateCell(request({ ...common, ...changes })).source);
      expect(made({ gesture: 'load' })).toBe('x');
      expect(made({ gesture: 'read-stream' })).toBe('~x');
      expect(made({ gesture: 'write-stream' })).toBe('');
      const sqlCell = target === 'spark' || target === 'fabric' ? language : 'sql';
      expect(made({ gesture: 'load', language: 'sql' }, sqlCell)).toBe(':x');
      expect(made({ gesture: 'write', language: 'sql' }, sqlCell)).toBe('');
    }
  });
});
