// Any notebook or script as a Jupyter notebook.
import * as z from 'zod';

import { sectionsOf } from '../cells/sections';
import { GesturesError } from '../common/errors';
import { stringifyJson } from '../common/json';
import type { Language } from '../targets';
import type { FileKind } from './document';
import { NotebookFile } from './notebookfile';

const record = z.record(z.string(), z.unknown());
const metadata = record.nullish().transform(value => value ?? {});

const storedCell = z.object({
  cell_type: z.enum(['code', 'markdown', 'raw']),
  id: z.string().nullish(),
  metadata,
  source: z.union([z.string(), z.array(z.string())]).nullish(),
  attachments: record.nullish(),
  execution_count: z.int().nullish(),
  outputs: z.array(record).nullish()
});

const storedNotebook = z.looseObject({
  metadata,
  cells: z.array(storedCell),
  nbformat: z.unknown().optional(),
  nbformat_minor: z.unknown().optional()
});

export interface IIpynbCell {
  readonly cell_type: 'code' | 'markdown' | 'raw';
  readonly id?: string;
  readonly metadata: Record<string, unknown>;
  readonly source: string | string[];
  readonly attachments?: Record<string, unknown>;
  execution_count?: number | null;
  outputs?: Record<string, unknown>[];
}

export interface IIpynb {
  readonly cells: IIpynbCell[];
  readonly metadata: Record<string, unknown>;
  readonly nbformat: 4;
  readonly nbformat_minor: number;
}

/** @throws GesturesError if a notebook is not one. */
export function toIpynb(text: string, kind: FileKind): IIpynb {
  return kind === 'notebook' ? fromNotebook(new NotebookFile(text)) : fromScript(text, kind);
}

export function printIpynb(notebook: IIpynb): string {
  return `${stringifyJson(notebook, 1)}\n`;
}

export function codeCell(source: string, tags?: string[]): IIpynbCell {
  const lines = source.split(/(?<=\n)/);
  return {
    cell_type: 'code',
    execution_count: null,
    metadata: { tags },
    outputs: [],
    source: lines
  };
}

function fromNotebook(file: NotebookFile): IIpynb {
  const parsed = storedNotebook.safeParse(file.content());
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    const place = issue?.path.join('.') ?? '';
    throw new GesturesError('invalid', `${place} is not as a notebook has it`);
  }
  const { cells, metadata: own, nbformat: _, nbformat_minor: __, ...beside } = parsed.data;
  // From format 4.5 on every cell has an id, and before it none may.
  const hasIds = cells.length > 0 && cells.every(({ id }) => id);
  return {
    cells: cells.map(({ cell_type, id, metadata, source, ...rest }) => ({
      cell_type,
      ...(hasIds && id && { id }),
      metadata,
      source: source ?? '',
      ...(cell_type === 'code'
        ? { execution_count: rest.execution_count ?? null, outputs: rest.outputs ?? [] }
        : rest.attachments && { attachments: rest.attachments })
    })),
    metadata: {
      ...own,
      ...(file.isSynapseJson && { ...synapseKernel(file.language, own), synapse: beside })
    },
    nbformat: 4,
    nbformat_minor: hasIds ? 5 : 4
  };
}

/** Synapse leaves out parts of the kernel's description that Jupyter requires. */
function synapseKernel(language: Language, own: IIpynb['metadata']): IIpynb['metadata'] {
  const name = { python: 'synapse_pyspark', scala: 'synapse_spark', sql: 'synapse_sparksql' }[
    language
  ];
  return {
    kernelspec: { name, display_name: name, ...record.safeParse(own.kernelspec).data },
    language_info: { name: language, ...record.safeParse(own.language_info).data }
  };
}

/** A script is one cell, unless Databricks exported it. */
function fromScript(source: string, language: Language): IIpynb {
  const sections = sectionsOf({ source, language }, 0).filter(section => section.source !== '');
  return {
    cells: sections.map(section => {
      const magic = /^%md(?:-sandbox)?\s*/.exec(section.source)?.[0];
      return magic
        ? { cell_type: 'markdown', metadata: {}, source: section.source.slice(magic.length) }
        : codeCell(section.source);
    }),
    metadata: { language_info: { name: language } },
    nbformat: 4,
    nbformat_minor: 4
  };
}
