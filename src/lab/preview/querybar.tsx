import type { TranslationBundle } from '@jupyterlab/translation';
import { historyIcon, notebookIcon, runIcon, stopIcon } from '@jupyterlab/ui-components';
import type { CommandRegistry } from '@lumino/commands';
import * as React from 'react';

import { APIS } from '../../core/apis';
import { stringifyJson } from '../../core/common/json';
import { CommandIDs } from '../common/commandids';
import { Button } from '../components/button';
import { useRequest } from '../components/hooks';
import { Notice } from '../components/notice';
import type { PreviewModel } from './model';
import { openRecentMenu } from './recentmenu';
import type { RecentQueries } from './recentqueries';

interface IQueryBarProps {
  readonly model: PreviewModel;
  readonly commands: CommandRegistry;
  readonly recent: RecentQueries;
  readonly onRun: () => void;
  readonly trans: TranslationBundle;
}

export function QueryBar(props: IQueryBarProps): React.JSX.Element {
  const { model, commands, recent, onRun, trans } = props;
  const [draft, setDraft] = React.useState(model.query);
  const run = (query: string): void => {
    onRun();
    void model.run(query);
  };
  const api = APIS[model.api];
  const everyItem = api.everyItemQuery(model.address.container);
  const box = useRequest(async () => {
    const [{ QueryBox }, language] = await Promise.all([
      import('./querybox'),
      api.loadQueryLanguage()
    ]);
    return { QueryBox, language };
  });

  const { query } = model;
  const status = model.results?.status;
  // The grid runs queries too, and the box must show what the results are of.
  const [followed, setFollowed] = React.useState(query);
  if (followed !== query) {
    setFollowed(query);
    setDraft(draft.trim() === query ? draft : query);
  }
  React.useEffect(() => {
    if (status === 'ready' && query !== everyItem) {
      void recent.add(query);
    }
  }, [status, query, everyItem, recent]);
  const bar = React.useRef<HTMLDivElement>(null);
  const showRecent = (): void => {
    const anchor = bar.current?.querySelector<HTMLElement>('[role="textbox"]');
    const onChoose = (chosen: string): void => {
      setDraft(chosen);
      anchor?.focus();
    };
    if (anchor) {
      void openRecentMenu({ recent, anchor, onChoose, trans });
    }
  };

  // The grid's view belongs to the query that has run, and goes into the DataFrame's code.
  const typed = draft.trim() || everyItem;
  const [source, view] = typed === query ? [model.baseQuery, model.grid.view] : [typed, {}];
  const options = source === everyItem ? {} : api.optionsForQuery(source);
  const insert = (): void => {
    void commands.execute(CommandIDs.insertCell, {
      ...model.address,
      gesture: 'load',
      live: true,
      options,
      view: stringifyJson(view)
    });
  };
  return (
    <div className="jp-CosmosPreview-query" ref={bar}>
      {box.status === 'ready' ? (
        <box.value.QueryBox
          {...{ model, draft, trans }}
          language={box.value.language}
          placeholder={everyItem}
          onChange={setDraft}
          onRun={run}
        />
      ) : (
        <div className="jp-CosmosQuery">
          {box.status === 'failed' && <Notice kind="error">{box.message}</Notice>}
        </div>
      )}
      <Button
        icon={historyIcon}
        aria-label={trans.__('Recent queries')}
        title={trans.__('Recent queries')}
        aria-haspopup="menu"
        onClick={showRecent}
      />
      <Button primary icon={runIcon} onClick={() => run(draft)}>
        {trans.__('Run')}
      </Button>
      <Button icon={stopIcon} disabled={status !== 'loading'} onClick={() => model.cancel()}>
        {trans.__('Cancel')}
      </Button>
      <Button
        icon={notebookIcon}
        title={
          options
            ? trans.__('Add a cell that loads these results, with the columns, filters and sort')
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
