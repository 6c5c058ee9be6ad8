import { describe, expect, it } from 'vitest';

import { mentionsCosmos } from '../apis';
import { checkCells } from '../checks/check';
import { LINKED, cellsOf, fixed, found } from '../testing/cells';
import { CellReader } from './reader';

const READ = `spark.read.format("cosmos.oltp")${LINKED}`;
const MODE = '~read.schemaConversionMode';
const SQL = `CREATE TEMP VIEW t USING cosmos.oltp OPTIONS (spark.synapse.linkedService 's', ~container 'c', ${MODE} 'Strikt')`;

describe('follows a value', () => {
  it.each([
    [`cfg = {"${MODE}": "Strikt"}`, `${READ}.options(**cfg).load()`],
    [
      `a = {"${MODE}": "Strikt"}`,
      'b = {**a} | {}\nc = dict(b).copy()',
      `x = 1; ${READ}.options(**c).load()`
    ],
    ['cfg = {}', `cfg["${MODE}"] = 'Strikt'`, `${READ}.load(**cfg)`],
    [`cfg = {}\ncfg.update({"${MODE}": "Strikt"})\n${READ}.options(**cfg).load()`],
    [
      'MODE: str = "Strikt"',
      `P = "~read."\n${READ}.option(P + "schemaConversionMode", MODE).load()`
    ],
    [`s = {"mode": "Strikt"}\n${READ}.option("${MODE}", s["mode"]).load()`],
    [`cfg = {"~bogus": "1", "${MODE}": "Strikt"}\ndel cfg["~bogus"]\n${READ}.load(**cfg)`],
    [`r = ${READ}`, `r.option("${MODE}", "Strikt")\nr.load()`],
    [
      `%pip install x\n!ls\n%time df = ${READ} \\\n  .option("${MODE}", r"""Strikt""") \\\n  .load()`
    ],
    [`def load(reader):\n  return reader.option("${MODE}", "Strikt")`],
    [`df = (${READ}\n  .option("${MODE}", "Strikt")\n  .option("spark.cosm`],
    [`%%spark\nval cfg = Map("${MODE}" -> "Strikt")`, `%%spark\n${READ}\n  .options(cfg)\n  .load`],
    [
      `%%spark\nval m: String = "Strikt"\nval cfg = Map[String, String]() ++ base + ("${MODE}" -> m)\n${READ}.options(cfg).load()`
    ],
    [
      `%scala\nobject Job {\n  def main(args: Array[String]): Unit = {\n    val c = mutable.Map.empty[String, String]\n    /* a /* b */ " */\n    ${READ}.\n      option("${MODE}", s"Strikt").\n      load()\n  }\n}`
    ],
    [`%%sql\n-- a note; it's one\n${SQL};\nSELECT 1`],
    [
      `%sql\ncreate temp view t using cosmos.oltp options (\`spark.synapse.linkedService\` = 's', '~container' 'c', '${MODE}' = "Strikt")`
    ],
    [`spark.sql('${SQL.replaceAll("'", "\\'")}')`],
    [`q = f"""${SQL.replace("'c'", "'{name}'")}"""`, 'spark.sql(q)'],
    [`spark.sql("${SQL.replace("'c'", "'{}'")}".format(name))`],
    [`%%spark\nspark.sql(s"""\n  |${SQL.replace("'c',", "'${names(0)}',\n  |")}\n""".stripMargin)`]
  ])('in %j', (...cells) => {
    expect(found(cells, 'synapse')).toMatchObject([
      { rule: 'invalid-value', severity: 'error', text: 'Strikt' }
    ]);
    expect(fixed(cells, 'synapse')).toBe(cells.join('\n').replace('Strikt', 'Strict'));
  });
});

describe('is silent about', () => {
  const bare = 'spark.read.format("cosmos.oltp")';
  it.each([
    [`# ${READ}.option("~read.custmQuery", "x")\nprint("~read.custmQuery")\n"""${bare}.load()"""`],
    [`%%spark\n// ${bare}.load()\nval s = "~read.custmQuery" /* ${bare}.load() */`],
    [`%%sql\n-- ${SQL}\nSELECT '${SQL.replaceAll("'", '')}'`],
    [`%%bash\n${bare}.load()`],
    ['"{} is gone".format("cosmos.items")\ntemplate.format("cosmos.items")'],
    ['HELP = {"~read.maxItemCount": "How many items", "~old": "gone"}'],
    [
      'spark.read.format("kusto").option("spark.synapse.linkedService", "k").option("~typo", 1).load()'
    ],
    ['spark.conf.set("spark.synapse.vegas.useCache", "true") # cosmos'],
    [`${bare}.options(**load_config()).load()`],
    [`cfg = self.config.copy()\ncfg["~container"] = name\n${bare}.options(**cfg).load()`],
    [`${bare}.options(**cfg).load()`, 'cfg = {}'],
    [`${READ}.option("${MODE}", os.environ["M"]).option("~read.maxItemCount", f"{n}0").load()`],
    [`cfg = {}\nfill(cfg)\n${bare}.options(**cfg).load()`],
    [`r = ${bare}\nfor k, v in cfg.items():\n  r = r.option(k, v)\nr.load()`],
    [`m = "bad"\nif x:\n  m = "Strict"\n${READ}.option("${MODE}", m).load()`],
    ['m = "bad"', 'for m in modes: pass', `${READ}.option("${MODE}", m).load()`],
    ['m = "bad"', 'a, m = pair', `${READ}.option("${MODE}", m).load()`],
    ['m = "bad"', 'from settings import m', `${READ}.option("${MODE}", m).load()`],
    ['m = "bad"', '%run settings', `${READ}.option("${MODE}", m).load()`],
    ['m = "bad"', `def load(m):\n  return ${READ}.option("${MODE}", m).load()`],
    ['m = "bad"', `%%spark\n${READ}.option("${MODE}", m).load()`],
    [`%%spark\nval m = "bad"\nmodes.foreach { m =>\n  ${READ}.option("${MODE}", m).load()\n}`],
    [`%%spark\nvar m = "bad"\nif (x)\n  m = "Strict"\n${READ}.option("${MODE}", m).load()`],
    [`%%spark\nvar m = "Strict"\nif (x) m = "bad"\n${READ}.option("${MODE}", m).load()`],
    [`cfg = {"${MODE}": "bad"}\n${READ}.options(**cfg).option("${MODE}", "Strict").load()`],
    [`cfg = {"${MODE}": "bad"}\ncfg.pop("${MODE}")\n${READ}.options(**cfg).load()`],
    ['m = "bad"', 'del m', `${READ}.option("${MODE}", m).load()`],
    [`cfg = {}\ndef load():\n  return ${bare}.options(**cfg).load()\ncfg["a"] = 1`],
    ['name = ""', `${READ}.option("~container", name).load()`],
    [`%%sql\n${SQL.replace('Strikt', '${mode}')}`],
    ["%%sql\nCREATE TABLE cat.db.c USING cosmos.oltp TBLPROPERTIES (partitionKeyPath = '/id')"],
    [`${bare}.option("spark.cosmos.conta`],
    [`df.write.format("cosmos.oltp")${LINKED}`],
    [
      `a = 'cosmos'\nb = {a: 1}\n${'a = a + a\nb = {**b, **b}\n'.repeat(40)}`,
      `%%spark\nval x = ${'('.repeat(20_000)} // cosmos`
    ]
  ])('case %#', (...cells) => {
    expect(found(cells, 'synapse')).toEqual([]);
  });

  it("a parameter cell's stand-ins", () => {
    const [parameters, use] = cellsOf(['m = "none"', `${READ}.option("${MODE}", m).load()`]);
    expect(
      checkCells([{ ...parameters!, holdsParameters: true }, use!], { target: 'local' })
    ).toEqual([]);
  });
});

it.each([
  [`cfg = {"~bogus": "1"}\ndel cfg["~bogus"]\n${READ}.options(**cfg).load()`],
  [
    'cfg = {"~bogus": "1", "~old": "1"}',
    'del x, (cfg["~bogus"], cfg["~old"])',
    `${READ}.load(**cfg)`
  ],
  [`cfg = {"~bogus": "1"}\nif "~bogus" in cfg:\n  del cfg["~bogus"]\n${READ}.load(**cfg)`],
  [`cfg = {"~bogus": "1"}\ncfg.clear()\n${READ}.load(**cfg)`],
  [`%%spark\nvar cfg = Map("~bogus" -> "1")\ncfg -= "~bogus"\n${READ}.options(cfg).load()`]
])('forgets an option that is removed, case %#', (...cells) => {
  for (const name of ['~bogus', '~read.custmQuery']) {
    const named = cells.map(cell => cell.replaceAll('~bogus', name));
    expect(found(named, 'local')).toEqual([]);
  }
});

it('only warns about a map that nothing is seen to take', () => {
  expect(found(`helper({"~container": "c", "${MODE}": "Strikt"})`, 'synapse')).toMatchObject([
    { severity: 'warning', text: 'Strikt' }
  ]);
});

describe('parses', () => {
  const plain = Array.from({ length: 50 }, (_, index) => `x${index} = ${index}\nprint(x${index})`);

  it('nothing in a notebook without Cosmos DB code', () => {
    const reader = new CellReader(mentionsCosmos);
    reader.read(cellsOf([...plain, 'spark.read.format("csv").option("a", 1).load()']));
    expect(reader.parsed).toBe(0);
  });

  it('only the cells that bear on it, and only those that changed', () => {
    const reader = new CellReader(mentionsCosmos);
    reader.read(cellsOf([...plain, `${READ}.option("~read.maxItemCount", x7).load()`]));
    expect(reader.parsed).toBe(2);
    reader.read(cellsOf(['y = 1', ...plain, `${READ}.option("~read.maxItemCount", x7).load() `]));
    expect(reader.parsed).toBe(3);
  });
});
