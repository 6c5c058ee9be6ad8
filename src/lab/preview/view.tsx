import type { IEditorFactoryService } from '@jupyterlab/codeeditor';
import type { TranslationBundle } from '@jupyterlab/translation';
import type { CommandRegistry } from '@lumino/commands';
import * as React from 'react';

import { stringifyJson } from '../../core/common/json';
import { CodeView } from '../components/codeview';
import { Checkbox } from '../components/field';
import { useModel } from '../components/hooks';
import { Tabs } from '../components/tabs';
import { GridChart } from '../grid/chart';
import { GridTable } from '../grid/table';
import { GridTools } from '../grid/tools';
import type { StoresModel } from '../models/stores';
import type { PreviewModel } from './model';
import { NumberInput } from './numberinput';
import { PandasButton } from './pandasbutton';
import { QueryBar } from './querybar';
import type { RecentQueries } from './recentqueries';
import { NoItems, ResultsSummary } from './results';
import { SchemaSummary, SchemaView } from './schema';
import { Scope } from './scope';
import { StoreBar, StoreSwitch } from './storeparts';

export interface IPreviewProps {
  readonly model: PreviewModel;
  readonly stores: StoresModel;
  readonly recent: RecentQueries;
  readonly commands: CommandRegistry;
  readonly editors: IEditorFactoryService;
  readonly trans: TranslationBundle;
}

type View = 'table' | 'chart' | 'json' | 'schema';

export function Preview(props: IPreviewProps): React.JSX.Element {
  const { model, trans } = props;
  useModel(model);
  useModel(model.grid);
  const [view, setView] = React.useState<View>('table');
  const { grid } = model;

  const tabs = [
    { id: 'table', label: trans.__('Table') },
    { id: 'chart', label: trans.__('Chart') },
    { id: 'json', label: trans.__('JSON') },
    { id: 'schema', label: trans.__('Schema') }
  ] as const;
  const show = (id: View): void => {
    setView(id);
    // A sample comes from the live container, so it is not taken unasked beside a store's 0 RU.
    if (id === 'schema' && !model.schema && !model.fromStore) {
      void model.sample();
    }
  };

  return (
    <>
      {model.fromStore ? (
        <StoreBar {...props} />
      ) : (
        <QueryBar {...props} onRun={() => setView(view === 'schema' ? 'table' : view)} />
      )}
      <div className="jp-CosmosPreview-views">
        <Tabs label={trans.__('Views')} tabs={tabs} current={view} onChange={show} />
        {view !== 'schema' && (
          <div className="jp-CosmosPreview-tools">
            <PandasButton {...props} />
            <StoreSwitch {...props} />
            <Checkbox
              label={trans.__('System properties')}
              checked={model.showsSystemProperties}
              onChange={shows => model.setShowsSystemProperties(shows)}
            />
            <GridTools {...{ grid, trans }} fileName={model.address.container} />
          </div>
        )}
      </div>
      <div
        key={view}
        className="jp-CosmosPreview-content"
        role="tabpanel"
        aria-label={tabs.find(({ id }) => id === view)?.label}
        tabIndex={view === 'table' ? undefined : 0}
      >
        {view === 'schema' ? <SchemaView {...props} /> : <Items {...props} view={view} />}
      </div>
      {view !== 'schema' && <Scope {...{ model, trans }} isChart={view === 'chart'} />}
      {/* Both bars stay, so that what is typed in them outlasts a change of view. */}
      <div hidden={view !== 'schema'}>
        <SchemaSummary {...props} />
      </div>
      <div hidden={view === 'schema'}>
        <div className="jp-CosmosPreview-bar">
          <ResultsSummary {...props} />
          <span className="jp-CosmosPreview-gap" />
          <div hidden={model.fromStore}>
            <NumberInput
              label={trans.__('RU cap')}
              title={trans.__('A page makes no further request once it has cost this much.')}
              fallback={model.maxRequestCharge}
              onChange={cap => model.setMaxRequestCharge(cap)}
            />
          </div>
        </div>
      </div>
    </>
  );
}

function Items(props: IPreviewProps & { view: View }): React.JSX.Element {
  const { view, model, editors, trans } = props;
  const { grid } = model;
  const { items, rows } = grid;
  const json = React.useMemo(
    () =>
      view === 'json'
        ? stringifyJson(
            rows.map(row => items[row]),
            2
          )
        : '',
    [view, items, rows]
  );
  if (items.length === 0) {
    return <NoItems {...props} />;
  }
  if (view === 'json') {
    return (
      <CodeView
        editors={editors}
        label={trans.__('Items as JSON')}
        mimeType="application/json"
        source={json}
        folding
      />
    );
  }
  return view === 'chart' ? <GridChart {...{ grid, trans }} /> : <GridTable {...{ grid, trans }} />;
}
