// Reads the language of notebooks and cells from each platform's metadata.
import { magicOf } from '../cells/magics';
import type { ISourceCell } from '../cells/model';
import type { Language } from '../targets';

/** Looks up a path in some metadata. */
export type Lookup = (...path: string[]) => unknown;

const DATABRICKS_METADATA = 'application/vnd.databricks.v1+notebook';

export const CELL_LANGUAGE_PATHS = [
  ['microsoft', 'language'],
  ['vscode', 'languageId']
] as const;

function languageNamed(
  names: readonly unknown[],
  fallback: Language | undefined
): Language | undefined {
  const name = names.find(candidate => typeof candidate === 'string' && candidate !== '');
  if (typeof name !== 'string') {
    return fallback;
  }
  if (/python|pyspark|^cosmos-gestures$/i.test(name)) {
    return 'python';
  }
  return /sql/i.test(name)
    ? 'sql'
    : /scala|^(synapse_)?spark(kernel)?$/i.test(name)
      ? 'scala'
      : undefined;
}

/** A notebook's language, or nothing if it is one that is not read. */
export function notebookLanguage(metadata: Lookup): Language | undefined {
  const named = [
    metadata(DATABRICKS_METADATA, 'language'),
    metadata('language_info', 'name'),
    metadata('kernelspec', 'language')
  ];
  // A kernel's name is its owner's choice, so one that says nothing counts as Python.
  return languageNamed(
    named,
    languageNamed([metadata('kernelspec', 'name')], undefined) ?? 'python'
  );
}

export function sourceCell(
  type: unknown,
  source: string,
  metadata: Lookup,
  inherited: Language | undefined
): ISourceCell {
  if (type !== 'code') {
    return { source };
  }
  const tags = metadata('tags');
  const own = languageNamed(
    CELL_LANGUAGE_PATHS.map(path => metadata(...path)),
    inherited
  );
  return {
    source,
    language: magicOf(source)?.language ?? own,
    holdsParameters: Array.isArray(tags) && tags.includes('parameters')
  };
}

/** The platform whose kernel a notebook names. Fabric's kernels have Synapse's names. */
export function platformOf(metadata: Lookup): 'Synapse' | 'Fabric' | 'Databricks' | undefined {
  if (metadata(DATABRICKS_METADATA) !== undefined) {
    return 'Databricks';
  }
  if (
    metadata('microsoft', 'language_group') ??
    metadata('trident') ??
    metadata('dependencies', 'lakehouse')
  ) {
    return 'Fabric';
  }
  const kernel = metadata('kernelspec', 'name') ?? metadata('kernel_info', 'name');
  return /^synapse[_-]/i.test(String(kernel)) || metadata('a365ComputeOptions')
    ? 'Synapse'
    : undefined;
}
