import type { TranslationBundle } from '@jupyterlab/translation';
import { notebookIcon, runIcon, stopIcon } from '@jupyterlab/ui-components';
import type { CommandRegistry } from '@lumino/commands';
import * as React from 'react';

import { APIS } from '../../core/apis';
import { CommandIDs } from '../common/commandids';
import { Button } from '../components/button';
import type { PreviewModel } from './model';

const MAX_ROWS = 8;

interface IQueryBarProps {
  readonly model: PreviewModel;
  readonly commands: CommandRegistry;
  readonly onRun: () => void;
  readonly trans: TranslationBundle;
}

export function QueryBar({ model, commands, onRun, trans }: IQueryBarProps): React.JSX.Element {
  const [draft, setDraft] = React.useState(model.query);
  const run = (): void => {
    onRun();
    void model.run(draft);
  };
  const api = APIS[model.api];
  const everyItem = api.everyItemQuery(model.address.container);
  const options = ['', everyItem].includes(draft.trim()) ? {} : api.optionsForQuery(draft.trim());
  const insert = (): void => {
    void commands.execute(CommandIDs.insertCell, {
      ...model.address,
      gesture: 'load',
      live: true,
      options
    });
  };
  return (
    <div className="jp-CosmosPreview-query">
      <textarea
        className="jp-CosmosInput"
        aria-label={trans.__('Query')}
        title={trans.__('Enter runs the query. Shift+Enter starts a new line.')}
        data-jp-suppress-context-menu
        placeholder={everyItem}
        rows={Math.min(draft.split('\n').length, MAX_ROWS)}
        spellCheck={false}
        value={draft}
        onChange={event => setDraft(event.target.value)}
        onKeyDown={event => {
          if (event.key === 'Enter' && !event.shiftKey && !event.nativeEvent.isComposing) {
            event.preventDefault();
            run();
          }
        }}
      />
      <Button primary icon={runIcon} onClick={run}>
        {trans.__('Run')}
      </Button>
      <Button
        icon={stopIcon}
        disabled={model.results?.status !== 'loading'}
        onClick={() => model.cancel()}
      >
        {trans.__('Cancel')}
      </Button>
      <Button
        icon={notebookIcon}
        title={
          options
            ? trans.__('Add a cell that loads the results of this query')
            : trans.__('Spark takes no CQL. Load the table, and filter the DataFrame.')
        }
        disabled={!options}
        onClick={insert}
      >
        {trans.__('Insert as cell')}
      </Button>
    </div>
  );
}
