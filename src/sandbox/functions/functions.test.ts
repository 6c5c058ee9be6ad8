import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';

import { GatewayError } from '../common/errors';
import { runQuery } from '../testing/query';
import type { Value } from '../values/values';
import { FUNCTIONS } from '.';

const DAY = '"2024-01-31T13:05:09.1234567Z"';

it.each<[string, Value]>([
  ['[LENGTH("a😀b"), INDEX_OF("a😀b", "b"), INDEX_OF("abab", "a", 1)]', [3, 2, 2]],
  ['[LEFT("😀b", 1), RIGHT("ab", 9), RIGHT("ab", -1), REVERSE("a😀")]', ['😀', 'ab', '', '😀a']],
  ['[SUBSTRING("hello", 1, 3), SUBSTRING("hello", 9, 1), SUBSTRING("hi", 0, -1)]', ['ell', '', '']],
  ['[LASTINDEXOF("xyzxy", "xy"), LASTINDEXOF("xyzxy", "xy", 3)]', [3, 0]],
  ['[REPLACE("a.a", "a", "$&"), REPLACE("ab", "", "x")]', ['$&.$&', 'ab']],
  ['[TRIM("+-a-+", "-+"), LTRIM("xxa", "x"), RTRIM("xx", "x"), TRIM(" a ")]', ['a', 'a', '', 'a']],
  ['[StringSplit("a,,b", ","), StringSplit("ab", "")]', [['a', '', 'b'], ['ab']]],
  ['[StringJoin(["a", "b"], "-"), StringJoin(["a", 1], "-"), CONCAT("a", 1)]', ['a-b']],
  ['[StringEquals("a", "A"), StringEquals("a", "A", true), CONTAINS("a", "a", 1)]', [false, true]],
  ['[CONTAINS_ALL_CI("Ab", "a", "B"), CONTAINS_ALL_CS("Ab", "a", 1)]', [true, false]],
  ['[CONTAINS_ANY_CS("Ab", "A", 1), CONTAINS_ANY_CI("Ab", "x", 1)]', [true]],
  ['[LENGTH(REPLICATE("ab", 5000)), REPLICATE("ab", 5001), REPLICATE("a", -1)]', [10_000]],

  ['[RegexMatch("a\\nb", "^b", "m"), RegexMatch("a\\nb", "a.b", "s")]', [true, true]],
  ['[RegexMatch("a b", "a [ ] b # note", "x"), RegexMatch("A", "(?i)a")]', [true, true]],
  ['[RegexMatch("a", "("), RegexMatch("a", "a", "q"), RegexMatch(1, "1")]', []],
  [String.raw`RegexMatch("é-1.\n", "\\A\\p{L}\\-[[:digit:]]\\Q.\\E$")`, true],
  [String.raw`[RegexMatch("aab", "(a)\\1(?=b)"), RegexMatch("{a}", "^({a})+$")]`, [true, true]],
  ['["abc" LIKE "a%", "abc" LIKE "_b", "abc" NOT LIKE "%B%", 1 LIKE "1"]', [true, false, true]],
  [
    '["b" LIKE "[a-c]", "b" LIKE "[^a-c]", "-" LIKE "[a-]", "😀" LIKE "_"]',
    [true, false, true, true]
  ],
  ['["5%" LIKE "5!%" ESCAPE "!", "55" LIKE "5!%" ESCAPE "!", "_" LIKE "[_]"]', [true, false, true]],
  ['["[" LIKE "[[]", "]" LIKE "]", "a\\n." LIKE "a_.", "" LIKE "%"]', [true, true, true, true]],

  [
    '[ROUND(-0.5), ROUND(2.5), ROUND(1.256, 2), ROUND(1250, -2), FLOOR(-1.5)]',
    [-1, 3, 1.26, 1300, -2]
  ],
  ['[NumberBin(0.3, 0.1), NumberBin(17, 5), NumberBin(17, -10), NumberBin(1, 0)]', [0.3, 15, 20]],
  ['[LOG(1000, 10), LOG(8, 2), LOG(1), POWER(2, 10), SQUARE(3), SQRT("4")]', [3, 3, 0, 1024, 9]],
  ['[SIN(0), COS(0), TAN(0), ASIN(0), ATAN(0), RAND() BETWEEN 0 AND 1]', [0, 1, 0, 0, 0, true]],
  ['[IntAdd(9007199254740992, 1), ABS(-9007199254740993)]', [2n ** 53n + 1n, 2n ** 53n + 1n]],
  ['[IntMul(4611686018427387904, 2), IntDiv(-7, 2), IntDiv(1, 0)]', [-(2n ** 63n), -3]],
  [
    '[IntBitAnd(6, 3), IntBitOr(6, 3), IntBitXor(6, 3), IntBitNot(6), IntBitOr(1, 0.5)]',
    [2, 7, 5, -7]
  ],
  ['[IntBitLeftShift(1, 40), IntBitRightShift(-8, 1), 1 << 33, -1 >>> 28]', [2 ** 40, -4, 2, 15]],

  [
    '[ARRAY_SLICE([1, 2, 3], -2, 1), ARRAY_SLICE([1, 2], 1), ARRAY_SLICE([1], 0, -1)]',
    [[2], [2], []]
  ],
  ['[ARRAY_CONCAT([1], [[2]], []), ARRAY_CONCAT([1], 2)]', [[1, [2]]]],
  [
    '[ARRAY_CONTAINS([{a: 1, b: 2}], {a: 1}), ARRAY_CONTAINS([{a: 1, b: 2}], {a: 1}, true)]',
    [false, true]
  ],
  ['[ARRAY_CONTAINS_ALL([1], 1, undefined), ARRAY_CONTAINS_ANY([[1]], [1], undefined)]', [true]],
  [
    '[ARRAY_SUM([1, 2]), ARRAY_AVG([1, 2]), ARRAY_MEDIAN([10, 9, 1]), ARRAY_SUM(["1"])]',
    [3, 1.5, 9]
  ],
  ['[ARRAY_MIN([1, "a", false]), ARRAY_MAX([1, "a", false]), ARRAY_MEDIAN([])]', [false, 'a']],
  [
    '[SetUnion([1, 1], ["1"]), SetIntersect([1, 2, 3], [3, 1]), SetDifference([1, 2], [2])]',
    [[1, '1'], [3, 1], [1]]
  ],
  ['[SetEqual([{a: 1, b: 2}], [{b: 2, a: 1}]), SetEqual([1], [1, 2])]', [true, false]],
  ['[CHOOSE(2, "a", "b"), CHOOSE(0, "a"), CHOOSE(1.5, "a"), IIF(1, "x", "y")]', ['b', 'y']],

  ['[StringToNumber(" 1e2 "), StringToNumber("0x1"), StringToNumber("1e999")]', [100]],
  ['[StringToBoolean("false"), StringToBoolean("True"), StringToArray("{}")]', [false]],
  [
    '[ToString(null), ToString(-Infinity), IS_INTEGER(9223372036854775808)]',
    ['null', '-Infinity', false]
  ],

  [`DateTimeAdd("mm", 1, ${DAY})`, '2024-02-29T13:05:09.1234567Z'],
  [`DateTimeAdd("NS", -300, ${DAY})`, '2024-01-31T13:05:09.1234564Z'],
  [
    `[DateTimeAdd("yy", 8000, ${DAY}), DateTimeAdd("dd", 0.5, ${DAY}), DateTimeAdd("w", 1, ${DAY})]`,
    []
  ],
  [
    `[DateTimeDiff("yyyy", "2023-12-31", ${DAY}), DateTimeDiff("dd", ${DAY}, "2024-02-01")]`,
    [1, 1]
  ],
  [
    `[DateTimePart("mcs", ${DAY}), YEAR(${DAY}), MONTH(${DAY}), DAY(${DAY})]`,
    [123_456, 2024, 1, 31]
  ],
  ['DateTimeBin("1969-12-31T23:59:59", "hh", 5)', '1969-12-31T19:00:00.0000000Z'],
  [`[DateTimeBin(${DAY}, "dd", 0), DateTimeBin(${DAY}, "dd", 1, "1600-01-01")]`, []],
  [
    `DateTimeFormat(${DAY}, "ddd d MMMM yy 'at' h:mm tt, ss.ff")`,
    'Wed 31 January 24 at 1:05 PM, 09.12'
  ],
  ['[DateTimeFromParts(2023, 2, 29), DateTimeFromParts(2023, 1, 1, 24), DAY("2023-02-29")]', []],
  [
    '[IS_DATETIME("2024-05-06Z"), IS_DATETIME("2024-05-06 07:08:09"), IS_DATETIME("2024-05-06T07Z")]',
    [true, true, false]
  ],
  [
    '[DateTimeToTimestamp("1970-01-01T01:00:01+01:00"), TicksToDateTime(-1)]',
    [1000, '1969-12-31T23:59:59.9999999Z']
  ],
  [`DateTimeToTicks(${DAY})`, 17_067_063_091_234_567n],
  ['TimestampToDateTime(1500)', '1970-01-01T00:00:01.5000000Z']
])('%s', async (expression, expected) => {
  expect(await runQuery(`SELECT VALUE ${expression}`)).toEqual([expected]);
});

it('reads the clock', async () => {
  vi.setSystemTime('2030-03-10T00:00:00Z');
  onTestFinished(() => void vi.useRealTimers());
  const calls = 'GetCurrentDateTime(), NOW(), NOW("dd", 1), NOW("-1mm"), AGO("3d"), AGO("yy", -1)';
  const days = ['2030-03-10', '2030-03-10', '2030-03-11', '2030-02-10', '2030-03-07', '2031-03-10'];
  expect(await runQuery(`SELECT VALUE [${calls}, GetCurrentTimestampStatic()]`)).toEqual([
    [...days.map(day => `${day}T00:00:00.0000000Z`), Date.now()]
  ]);
});

it('answers any arguments with a result or a 400', async () => {
  const samples =
    '0 -1 1.5 1e308 -1e308 NaN Infinity 9223372036854775807 undefined null true "" "a😀" "dd" ' +
    `"yyyy" "ns" "[" "\\\\" ${DAY} "9999-12-31" [] [1,"a",[]] {} {a:{}}`;
  const call = fc.constantFrom(...FUNCTIONS).chain(([name, { arity }]) =>
    fc
      .array(fc.constantFrom(...samples.split(' ')), {
        minLength: arity[0],
        maxLength: Math.min(arity[1], 7)
      })
      .map(args => `SELECT VALUE ${name}(${args.join()})`)
  );
  await fc.assert(
    fc.asyncProperty(call, async query => {
      const outcome = await runQuery(query).catch((error: unknown) => error);
      return (
        Array.isArray(outcome) ||
        (outcome instanceof GatewayError && !/too deeply|Syntax/.test(outcome.message))
      );
    }),
    { seed: 2, numRuns: 3000 }
  );
});
