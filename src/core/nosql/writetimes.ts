// The form in which a write stores times, so that Microsoft's connector reads them back too.
// It reads every number as milliseconds, whatever it wrote, and a TIMESTAMP_NTZ only from text.
import type { Options } from '../catalogue/spec';
import { sqlName, sqlString } from '../code/quoting';
import { takesDataFrame, type IGestureRequest } from '../gestures/request';
import { OptionSet } from '../options/optionset';
import type { SparkType } from '../schema/sparktypes';
import { TARGETS } from '../targets';

const MODE = 'spark.cosmos.serialization.dateTimeConversionMode';

/** Every catalog has it, since a SQL write cannot give an option of its own. */
export const PORTABLE_TIMES: Options = { [MODE]: 'AlwaysEpochMilliseconds' };

/** In a type's short name, where a colon would follow the name of a field. */
const HOLDS_INSTANT = /(^|[<:,])(timestamp|date)($|[>,])/;

/** Spark 2's connector stores milliseconds by itself, and the user's own choice stands. */
function choosesForm({ gesture, target, options = {} }: IGestureRequest): boolean {
  return takesDataFrame(gesture) && !TARGETS[target].isSpark2 && !new OptionSet(options).has(MODE);
}

/** The option for a write that has times, or may have. It changes no other column. */
export function timeOptions(request: IGestureRequest): Options {
  const mayHaveTimes = request.columns?.some(({ type }) => HOLDS_INSTANT.test(type)) ?? true;
  return choosesForm(request) && mayHaveTimes ? PORTABLE_TIMES : {};
}

/** By name, the SQL that takes the place of each column that holds a time without a zone. */
export function localTimesAsText(request: IGestureRequest): Map<string, string> {
  return new Map(
    (choosesForm(request) ? (request.columns ?? []) : []).flatMap(({ name, type, dataType }) => {
      const text = asText(sqlName(name), dataType ?? type, 1);
      return text === undefined ? [] : [[name, text]];
    })
  );
}

export function timeNotes(request: IGestureRequest): string[] {
  return [
    ...(MODE in timeOptions(request)
      ? ['Times are stored as epoch milliseconds. To read them as times, give the same mode.']
      : []),
    ...(localTimesAsText(request).size > 0
      ? ["A time without a zone is stored as text, the only form that Microsoft's connector reads."]
      : [])
  ];
}

function asText(sql: string, type: SparkType, depth: number): string | undefined {
  if (typeof type === 'string') {
    // date_format would go through the session's zone, and move a time that its clocks skip.
    return type === 'timestamp_ntz' ? `replace(CAST(${sql} AS STRING), ' ', 'T')` : undefined;
  }
  const value = `v${depth}`;
  switch (type.type) {
    case 'array': {
      const text = asText(value, type.elementType, depth + 1);
      return text && `transform(${sql}, ${value} -> ${text})`;
    }
    case 'map': {
      const text = asText(value, type.valueType, depth + 1);
      return text && `transform_values(${sql}, (k, ${value}) -> ${text})`;
    }
    case 'struct': {
      const members = type.fields.map(({ name, type }) => {
        const member = `${sql}.${sqlName(name)}`;
        return { name: sqlString(name), member, text: asText(member, type, depth) };
      });
      const pairs = members.map(({ name, member, text }) => `${name}, ${text ?? member}`);
      return members.some(({ text }) => text)
        ? `if(${sql} IS NULL, NULL, named_struct(${pairs.join(', ')}))`
        : undefined;
    }
  }
}
