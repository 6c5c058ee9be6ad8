import { TreeView } from '@jupyter/react-components';
import type { TranslationBundle } from '@jupyterlab/translation';
import { FilterBox } from '@jupyterlab/ui-components';
import type { CommandRegistry } from '@lumino/commands';
import * as React from 'react';

import { CommandIDs } from '../common/commandids';
import { Button } from '../components/button';
import { useModel } from '../components/hooks';
import { Notice, Placeholder } from '../components/notice';
import type { LinksModel } from '../models/links';
import type { StoresModel } from '../models/stores';
import { entriesOf } from './entries';
import { LinkRow } from './linkrow';
import { StrayRows } from './strayrows';
import { strayStores } from './strays';

interface ITreeProps {
  readonly model: LinksModel;
  readonly stores: StoresModel;
  readonly commands: CommandRegistry;
  readonly trans: TranslationBundle;
}

/** The filter and the tree, or what to do while there is no tree. */
export function LinksTree(props: ITreeProps): React.JSX.Element {
  const { model, stores, commands, trans } = props;
  useModel(model);
  useModel(stores);
  const { links } = model;
  const entries = entriesOf(model);
  const strays = strayStores(stores.stores, model);
  const updateFilter = React.useCallback((_: unknown, text = '') => model.setFilter(text), [model]);

  if (!links || links.status === 'loading') {
    return <Placeholder busy>{trans.__('Starting the service…')}</Placeholder>;
  }
  if (links.status === 'failed') {
    return (
      <Placeholder>
        <Notice kind="error">{links.message}</Notice>
        <Button onClick={() => void model.refresh()}>{trans.__('Try again')}</Button>
      </Placeholder>
    );
  }
  if (links.value.length === 0 && stores.stores.length === 0) {
    return (
      <Placeholder>
        {trans.__('Link a Cosmos DB database to see its containers here.')}
        <Button primary onClick={() => void commands.execute(CommandIDs.addLink)}>
          {trans.__('Add linked service…')}
        </Button>
      </Placeholder>
    );
  }
  return (
    <>
      <div className="jp-CosmosLinks-filter">
        <FilterBox
          initialQuery={model.filter}
          placeholder={trans.__('Filter by name')}
          updateFilter={updateFilter}
        />
      </div>
      <div className="jp-CosmosLinks-tree">
        {entries.length + strays.length === 0 ? (
          <Placeholder>
            {trans.__('No name contains "%1". Clear the filter, or refresh.', model.filter.trim())}
          </Placeholder>
        ) : (
          <TreeView className="jp-TreeView" aria-label={trans.__('Linked services')}>
            {entries.map(entry => (
              <LinkRow key={entry.link.name} entry={entry} {...props} />
            ))}
            <StrayRows strays={strays} commands={commands} trans={trans} />
          </TreeView>
        )}
      </div>
    </>
  );
}
