import type { IEditorFactoryService } from '@jupyterlab/codeeditor';
import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import type { IGestureRequest } from '../../core/gestures/request';
import { TARGETS } from '../../core/targets';
import { CodeView } from '../components/codeview';
import type { IFieldProblem } from '../components/field';
import { Notice } from '../components/notice';
import { MIME_TYPES, magicLanguage } from '../notebook/language';

interface ICellPaneProps {
  readonly request: IGestureRequest;
  readonly source: string;
  /** Whether the source is that of earlier choices. */
  readonly isStale?: boolean;
  readonly problems: readonly IFieldProblem[];
  /** What to do for the cell to follow. */
  readonly advice?: string;
  readonly editors: IEditorFactoryService;
  readonly trans: TranslationBundle;
}

/** The cell that a form would insert, beside its fields. */
export function CellPane(props: ICellPaneProps): React.JSX.Element {
  const { request, source, isStale, problems, advice, editors, trans } = props;
  return (
    <div className="jp-CosmosGestureForm-cell" data-stale={isStale}>
      <div className="jp-CosmosGestureForm-heading">
        {trans.__('Target: %1', TARGETS[request.target].label)}
      </div>
      <CodeView
        editors={editors}
        label={trans.__('Cell')}
        mimeType={MIME_TYPES[magicLanguage(source) ?? request.notebookLanguage ?? 'python']}
        source={source}
      />
      {problems.map(({ severity, message }) => (
        <Notice key={message} kind={severity === 'error' ? 'error' : 'warning'}>
          {message}
        </Notice>
      ))}
      {advice && <Notice kind="info">{advice}</Notice>}
    </div>
  );
}
