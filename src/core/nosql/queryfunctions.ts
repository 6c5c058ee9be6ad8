// Cosmos DB's built-in functions. Each row has some names, and the parameters that they share.
const SIGNATURES: readonly (readonly [names: string, parameters: string])[] = [
  ['COUNT SUM AVG MIN MAX ToString', 'value'],
  ['IS_DEFINED IS_NULL IS_BOOL IS_NUMBER IS_STRING IS_ARRAY IS_OBJECT IS_PRIMITIVE', 'value'],
  ['IS_INTEGER IS_FINITE_NUMBER IS_DATETIME', 'value'],
  ['IIF', 'condition, then, else'],
  ['CHOOSE', 'position, value, …'],
  ['DocumentId', 'item'],

  ['CONTAINS STARTSWITH ENDSWITH', 'text, part, ignoreCase?'],
  ['CONTAINS_ALL_CI CONTAINS_ALL_CS CONTAINS_ANY_CI CONTAINS_ANY_CS', 'text, part, …'],
  ['StringEquals', 'text, other, ignoreCase?'],
  ['RegexMatch', 'text, pattern, modifiers?'],
  ['LENGTH LOWER UPPER REVERSE', 'text'],
  ['StringToArray StringToBoolean StringToNull StringToNumber StringToObject', 'text'],
  ['TRIM LTRIM RTRIM', 'text, part?'],
  ['LEFT RIGHT', 'text, length'],
  ['SUBSTRING', 'text, start, length'],
  ['INDEX_OF LastIndexOf', 'text, part, start?'],
  ['CONCAT', 'text, text, …'],
  ['REPLACE', 'text, old, new'],
  ['REPLICATE', 'text, times'],
  ['StringSplit', 'text, separator'],
  ['StringJoin', 'array, separator'],

  ['ARRAY_LENGTH ARRAY_AVG ARRAY_MAX ARRAY_MEDIAN ARRAY_MIN ARRAY_SUM', 'array'],
  ['ARRAY_CONTAINS', 'array, value, partial?'],
  ['ARRAY_CONTAINS_ALL ARRAY_CONTAINS_ANY', 'array, value, …'],
  ['ARRAY_CONCAT', 'array, array, …'],
  ['ARRAY_SLICE', 'array, start, length?'],
  ['SetUnion SetIntersect SetDifference SetEqual', 'array, array'],
  ['ObjectToArray', 'object, keyName?, valueName?'],

  ['ABS CEILING FLOOR TRUNC SIGN SQRT SQUARE EXP LOG10', 'number'],
  ['SIN COS TAN COT ASIN ACOS ATAN DEGREES RADIANS', 'number'],
  ['ROUND', 'number, digits?'],
  ['LOG', 'number, base?'],
  ['POWER', 'number, exponent'],
  ['ATN2', 'number, number'],
  ['NumberBin', 'number, size?'],
  ['PI RAND', ''],
  ['IntAdd IntSub IntMul IntDiv IntMod IntBitAnd IntBitOr IntBitXor', 'integer, integer'],
  ['IntBitLeftShift IntBitRightShift', 'integer, bits'],
  ['IntBitNot', 'integer'],

  ['GetCurrentDateTime GetCurrentTimestamp GetCurrentTicks', ''],
  ['GetCurrentDateTimeStatic GetCurrentTimestampStatic GetCurrentTicksStatic', ''],
  ['NOW', 'part?, amount?'],
  ['AGO', 'part, amount'],
  ['YEAR MONTH DAY DateTimeToTimestamp DateTimeToTicks', 'dateTime'],
  ['DateTimeAdd', 'part, amount, dateTime'],
  ['DateTimeDiff', 'part, start, end'],
  ['DateTimePart', 'part, dateTime'],
  ['DateTimeBin', 'dateTime, part, size?, origin?'],
  ['DateTimeFormat', 'dateTime, format'],
  ['DateTimeFromParts', 'year, month, day, …'],
  ['TimestampToDateTime', 'milliseconds'],
  ['TicksToDateTime', 'ticks'],

  ['ST_DISTANCE ST_WITHIN ST_INTERSECTS', 'geometry, geometry'],
  ['ST_AREA ST_ISVALID ST_ISVALIDDETAILED', 'geometry'],
  ['VectorDistance', 'vector, vector, exact?, options?'],
  ['FullTextContains', 'path, term'],
  ['FullTextContainsAll FullTextContainsAny FullTextScore', 'path, term, …'],
  ['RRF', 'score, score, …']
];

/** Each function's parameters, by its name. */
export const FUNCTIONS: ReadonlyMap<string, string> = new Map(
  SIGNATURES.flatMap(([names, parameters]) => names.split(' ').map(name => [name, parameters]))
);
