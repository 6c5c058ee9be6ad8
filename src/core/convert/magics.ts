// Converts cell magics.
import type { IEdit } from '../cells/edits';
import { escapeLiteral } from '../cells/literals';
import { magicOf, type IMagic } from '../cells/magics';
import type { ISourceCell } from '../cells/model';
import { sqlTokens } from '../cells/sqltokens';
import { cellText, lineAt } from '../cells/text';
import { COMMENT_MARKS, hostString } from '../code/quoting';
import { LANGUAGE_LABELS, TARGETS, isSynapse, type HostLanguage } from '../targets';
import type { IConversionRequest, IStep } from './conversion';

const QUERY = /^(select|with|show|desc|describe|explain|values|table|from|\()$/i;

/** A SQL cell's text as calls of `spark.sql`, which takes one statement at a time. */
function sqlAsCalls(script: string, language: HostLanguage): string {
  const tokens = sqlTokens(script);
  const ends = [
    ...tokens.filter(token => token.text === ';').map(token => token.start),
    script.length
  ];
  const calls = ends.map((end, index) => {
    const start = (ends[index - 1] ?? -1) + 1;
    const text = script.slice(start, end).replace(/^\s*\n|\s+$/g, '');
    const first = tokens.find(
      token => token.start >= start && token.start < end && token.type !== 'comment'
    );
    if (!first) {
      return text.replace(/^(?=.)/gm, `${COMMENT_MARKS[language]} `);
    }
    const body = escapeLiteral(text, { quote: '"""', isRaw: language === 'scala' });
    const literal =
      language === 'scala' && /"""|\\u/.test(text)
        ? hostString(text, language)
        : `"""\n${body}\n"""`;
    return `spark.sql(${literal})${QUERY.test(first.text) ? '.show()' : ''}`;
  });
  return calls.filter(call => call !== '').join('\n\n') + (script.endsWith('\n') ? '\n' : '');
}

function convertMagic(
  source: string,
  magic: IMagic,
  { to, language }: IConversionRequest
): { edit?: Omit<IEdit, 'cell'>; note?: string } {
  const { magics, label, setup } = TARGETS[to];
  const isLikeSynapse = magics?.sql === TARGETS.synapse.magics?.sql;
  if (magic.name === '%%configure') {
    const text = source.replace(/^(?=.)/gm, `${COMMENT_MARKS[language]} `);
    const place =
      setup === 'session-builder' ? 'the session builder or to spark-submit' : 'the cluster';
    const note = `${label} has no %%configure, so this cell is a comment now. Give its settings and jars to ${place}.`;
    return isLikeSynapse ? {} : { edit: { start: 0, end: source.length, text }, note };
  }
  if (!magic.language) {
    const isSynapseOnly = /^%%(csharp|sparkr|synapse)$/.test(magic.name);
    return isSynapseOnly && !isSynapse(TARGETS[to])
      ? { note: `This ${magic.name} cell was not converted.` }
      : {};
  }
  if (magics) {
    return { edit: { start: magic.start, end: magic.end, text: magics[magic.language] } };
  }
  const body = source.length - source.slice(magic.end).replace(/^[ \t]*\r?\n?/, '').length;
  if (magic.language === language) {
    return { edit: { start: magic.start, end: body, text: '' } };
  }
  const hasArguments = /^\s*-[a-z]/.test(source.slice(magic.end, lineAt(source, magic.end).end));
  if (magic.language === 'sql' && language !== 'sql' && !hasArguments) {
    return {
      edit: {
        start: magic.start,
        end: source.length,
        text: sqlAsCalls(source.slice(body), language)
      }
    };
  }
  return {
    note: `${label} has no ${magic.name}. Move this cell to a ${LANGUAGE_LABELS[magic.language]} notebook.`
  };
}

/** Convert each cell's magic. It returns the cells that no longer have a language of their own. */
export function convertMagics(
  cells: readonly ISourceCell[],
  request: IConversionRequest,
  step: IStep
): number[] {
  return cells.flatMap(({ source, language }, cell) => {
    const magic = language && magicOf(source);
    const { edit, note } = magic ? convertMagic(source, magic, request) : {};
    if (note) {
      step.notes.push({ kind: 'to-do', message: note, place: { cell, start: magic?.start ?? 0 } });
    }
    const text = edit && cellText(cell, source).locate(0, 0)?.escape(edit.text);
    if (!edit || text === undefined || text === source.slice(edit.start, edit.end)) {
      return [];
    }
    step.changes.push([{ ...edit, cell, text }]);
    return magicOf(text) ? [] : cell;
  });
}
