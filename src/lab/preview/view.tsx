import type { IEditorFactoryService } from '@jupyterlab/codeeditor';
import type { TranslationBundle } from '@jupyterlab/translation';
import { downloadIcon } from '@jupyterlab/ui-components';
import type { CommandRegistry } from '@lumino/commands';
import * as React from 'react';

import { stringifyJson, type JsonValue } from '../../core/common/json';
import { Button } from '../components/button';
import { CodeView } from '../components/codeview';
import { Checkbox } from '../components/field';
import { useModel } from '../components/hooks';
import type { StoresModel } from '../models/stores';
import { downloadItems } from './download';
import type { PreviewModel } from './model';
import { NumberInput } from './numberinput';
import { PandasButton } from './pandasbutton';
import { QueryBar } from './querybar';
import type { RecentQueries } from './recentqueries';
import { NoItems, ResultsSummary } from './results';
import { SchemaSummary, SchemaView } from './schema';
import { StoreBar, StoreSwitch } from './storeparts';
import { withoutSystemProperties } from './systemproperties';
import { ItemTable } from './table';
import { Tabs } from './tabs';

export interface IPreviewProps {
  readonly model: PreviewModel;
  readonly stores: StoresModel;
  readonly recent: RecentQueries;
  readonly commands: CommandRegistry;
  readonly editors: IEditorFactoryService;
  readonly trans: TranslationBundle;
}

type View = 'table' | 'json' | 'schema';

export function Preview(props: IPreviewProps): React.JSX.Element {
  const { model, trans } = props;
  useModel(model);
  const [view, setView] = React.useState<View>('table');
  const [showsSystem, setShowsSystem] = React.useState(false);
  const fetched = model.results?.items;
  const items = React.useMemo(
    () => (showsSystem ? (fetched ?? []) : withoutSystemProperties(fetched ?? [], model.fromStore)),
    [fetched, showsSystem, model.fromStore]
  );

  const tabs = [
    { id: 'table', label: trans.__('Table') },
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
  const exportButton = (format: 'json' | 'csv', label: string): React.JSX.Element => (
    <Button
      icon={downloadIcon}
      title={trans.__('Save the items that are loaded')}
      disabled={items.length === 0}
      onClick={() => downloadItems(items, model.address.container, format)}
    >
      {label}
    </Button>
  );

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
              checked={showsSystem}
              onChange={setShowsSystem}
            />
            {exportButton('json', trans.__('Export JSON'))}
            {exportButton('csv', trans.__('Export CSV'))}
          </div>
        )}
      </div>
      <div
        key={view}
        className="jp-CosmosPreview-content"
        role="tabpanel"
        aria-label={tabs.find(({ id }) => id === view)?.label}
        tabIndex={0}
      >
        {view === 'schema' ? <SchemaView {...props} /> : <Items {...props} {...{ view, items }} />}
      </div>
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

function Items(
  props: IPreviewProps & { view: View; items: readonly JsonValue[] }
): React.JSX.Element {
  const { view, items, editors, trans } = props;
  const json = React.useMemo(() => (view === 'json' ? stringifyJson(items, 2) : ''), [view, items]);
  if (items.length === 0) {
    return <NoItems {...props} />;
  }
  return view === 'json' ? (
    <CodeView
      editors={editors}
      label={trans.__('Items as JSON')}
      mimeType="application/json"
      source={json}
      folding
    />
  ) : (
    <ItemTable items={items} trans={trans} />
  );
}
