// Edits the JSON of a %%configure cell, and keeps its layout.
import { applyEdits, modify, parse, type ParseError } from 'jsonc-parser';

import { isJsonObject, type IJsonObject, type JsonValue } from '../common/json';

/** The jars of the connectors that a set-up cell loads, and of their drivers. */
const CONNECTOR_JAR = /(cassandra|mongo|bson|azure-cosmos-spark)[^/]*\.jar$/i;

function contentOf(source: string): IJsonObject | undefined {
  const errors: ParseError[] = [];
  const content = (parse(source.slice(Math.max(0, source.indexOf('{'))), errors) ??
    null) as JsonValue;
  const isSound = errors.length === 0 && isJsonObject(content) && isJsonObject(content.conf ?? {});
  return isSound ? content : undefined;
}

function withValue(source: string, path: string[], value: JsonValue | undefined): string {
  const start = source.indexOf('{');
  const json = source.slice(start);
  const formattingOptions = json.includes('\n')
    ? { insertSpaces: true, tabSize: /^ +/m.exec(json)?.[0].length ?? 2 }
    : undefined;
  return (
    source.slice(0, start) + applyEdits(json, modify(json, path, value, { formattingOptions }))
  );
}

function jarsOf({ jars }: IJsonObject): JsonValue[] {
  return Array.isArray(jars) ? jars : [];
}

/** Add what one `%%configure` cell loads to another, which would otherwise undo it. */
export function mergeConfigure(source: string, added: string): string | undefined {
  const [own, more] = [contentOf(source), contentOf(added)];
  if (!own || !more) {
    return undefined;
  }
  const conf = (own.conf ?? {}) as IJsonObject;
  const merged = Object.entries((more.conf as IJsonObject | undefined) ?? {}).reduce(
    (text, [name, value]) => {
      const parts = [conf[name], value].filter(part => typeof part === 'string');
      const joined =
        name === 'spark.jars.packages'
          ? [...new Set(parts.flatMap(part => part.split(',')))].join()
          : [...new Set(parts)].join('|');
      return withValue(text, ['conf', name], joined);
    },
    source
  );
  return more.jars ? withValue(merged, ['jars'], [...jarsOf(own), ...jarsOf(more)]) : merged;
}

/** The cell without the connectors' jars, which were built for the old platform. */
export function withoutConnectorJars(source: string): string {
  const jars = jarsOf(contentOf(source) ?? {});
  const kept = jars.filter(jar => typeof jar !== 'string' || !CONNECTOR_JAR.test(jar));
  return kept.length === jars.length
    ? source
    : withValue(source, ['jars'], kept.length > 0 ? kept : undefined);
}
