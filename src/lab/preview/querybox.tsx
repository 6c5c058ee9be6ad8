// The query's editor, and below it what is wrong with the query that was run.
import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import type { JsonValue } from '../../core/common/json';
import {
  diagnose,
  type IQueryFix,
  type IQueryLanguage,
  type IQueryProblem
} from '../../core/query/language';
import { PathTree } from '../../core/query/pathtree';
import { valueOf } from '../common/loadable';
import { Button } from '../components/button';
import { Notice } from '../components/notice';
import type { PreviewModel } from './model';
import { QueryEditor } from './queryeditor';

const TYPING_PAUSE_MS = 500;
const MAX_NOTICES = 4;

/** Enough to show the paths of most items, and quick to walk at each new page. */
const ITEMS_FOR_PATHS = 100;

export interface IQueryBoxProps {
  readonly model: PreviewModel;
  readonly language: IQueryLanguage;
  readonly draft: string;
  readonly placeholder: string;
  readonly onChange: (draft: string) => void;
  readonly onRun: (query: string) => void;
  readonly trans: TranslationBundle;
}

export function QueryBox(props: IQueryBoxProps): React.JSX.Element {
  const { model, language, draft, trans } = props;
  const { results } = model;
  const host = React.useRef<HTMLDivElement>(null);
  const editor = React.useRef<QueryEditor>();
  const paths = usePaths(model, language);
  const wasRun = draft.trim() === model.query;
  const failure = wasRun && results?.status === 'failed' ? results.error : undefined;
  const problems = React.useMemo(
    () => diagnose(language, draft, paths, failure),
    [language, draft, paths, failure]
  );
  // Notices follow a run that gave nothing, through its fixes, and never move the page as one types.
  const [mended, setMended] = React.useState<string>();
  const gaveNothing = results?.status === 'failed' || (results?.complete && !results.items.length);
  const isSettled = wasRun || draft === mended;
  const isAdvising = gaveNothing && isSettled;

  const fix = (chosen: IQueryFix): void => {
    editor.current?.apply(chosen);
    editor.current?.focus();
    const query = editor.current?.query ?? '';
    if (isAdvising) {
      setMended(query);
      if (language.check(query, paths).every(({ severity }) => severity !== 'error')) {
        props.onRun(query);
      }
    }
  };
  const latest = React.useRef({ ...props, paths, fix });
  React.useLayoutEffect(() => {
    latest.current = { ...props, paths, fix };
  });

  React.useLayoutEffect(() => {
    if (host.current) {
      editor.current = new QueryEditor({
        host: host.current,
        language,
        query: latest.current.draft,
        label: trans.__('Query'),
        description: trans.__(
          'Enter runs the query, Shift+Enter starts a line, and Tab completes.'
        ),
        placeholder: latest.current.placeholder,
        paths: () => latest.current.paths,
        onChange: query => latest.current.onChange(query),
        onRun: query => latest.current.onRun(query),
        onFix: chosen => latest.current.fix(chosen)
      });
    }
    return () => editor.current?.dispose();
  }, [language, trans]);

  React.useLayoutEffect(() => editor.current?.setQuery(draft), [draft]);

  React.useEffect(() => {
    const underline = (): void => {
      // The word at the cursor may be half typed.
      const cursor = isSettled ? -1 : editor.current?.cursor;
      editor.current?.underline(problems.filter(({ end }) => end !== cursor));
    };
    const timer = setTimeout(underline, isSettled ? 0 : TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [problems, isSettled]);

  // The results show the failure's own message.
  const notices = isAdvising ? problems.filter(({ message }) => message !== failure) : [];
  return (
    <>
      <div className="jp-CosmosQuery" ref={host} data-jp-suppress-context-menu />
      {notices.length > 0 && (
        <div className="jp-CosmosQuery-problems" role="group" aria-label={trans.__('Problems')}>
          {Private.distinct(notices).map(({ severity, message, fix: offered }) => (
            <Notice key={message} kind={severity === 'error' ? 'info' : 'warning'}>
              {message}
              {offered && <Button onClick={() => fix(offered)}>{offered.title}</Button>}
            </Notice>
          ))}
        </div>
      )}
    </>
  );
}

/** The container's paths, from items and a sample that were read anyway, so for no RU. */
function usePaths(model: PreviewModel, language: IQueryLanguage): PathTree {
  const loaded = language.givesWholeItems(model.query) ? model.results?.items : undefined;
  const [known, setKnown] = React.useState<readonly (readonly JsonValue[])[]>([]);
  if (loaded?.length && loaded !== known.at(-1)) {
    // The first results are the least filtered, so they stay.
    setKnown([...known.slice(0, 1), loaded]);
  }
  const report = valueOf(model.schema);
  return React.useMemo(() => {
    const items = known.toReversed().flatMap(page => page.slice(0, ITEMS_FOR_PATHS));
    return PathTree.of({ items, report }, language.isTagged);
  }, [known, report, language]);
}

namespace Private {
  /** The first few that differ in their message, and share no fix. */
  export function distinct(problems: readonly IQueryProblem[]): IQueryProblem[] {
    const kept: IQueryProblem[] = [];
    for (const problem of problems) {
      const isRepeat = ({ message, fix }: IQueryProblem): boolean =>
        message === problem.message || (fix !== undefined && fix.edits === problem.fix?.edits);
      if (kept.length < MAX_NOTICES && !kept.some(isRepeat)) {
        kept.push(problem);
      }
    }
    return kept;
  }
}
