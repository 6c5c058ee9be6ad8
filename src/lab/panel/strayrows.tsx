import type { TranslationBundle } from '@jupyterlab/translation';
import type { CommandRegistry } from '@lumino/commands';
import * as React from 'react';

import type { Api } from '../../core/contract/apinames';
import { CommandIDs } from '../common/commandids';
import { containerIcon } from '../common/icons';
import type { IStoreEntry } from '../models/stores';
import { StoreSummary, describeStore } from '../stores/summary';
import { Row } from './row';

interface IStrayRowsProps {
  readonly strays: readonly IStoreEntry[];
  /** Absent if their linked services are gone. */
  readonly api?: Api;
  readonly commands: CommandRegistry;
  readonly trans: TranslationBundle;
}

/** A row for each store whose container has none, so that it can still be read and disabled. */
export function StrayRows({ strays, api, commands, trans }: IStrayRowsProps): React.JSX.Element {
  return (
    <>
      {strays.map(store => {
        const { link, container } = store;
        const name = api ? container : trans.__('%1 in %2', container, link);
        return (
          <Row
            key={store.path}
            kind="container"
            isStoreOnly
            label={name}
            description={describeStore({ store, trans })}
            icon={containerIcon}
            onActivate={() =>
              void commands.execute(CommandIDs.openPreview, { link, container, fromStore: true })
            }
            content={
              <>
                <div className="jp-CosmosRow-name">{name}</div>
                <StoreSummary store={store} trans={trans} />
              </>
            }
            {...{ link, container, api, trans }}
          />
        );
      })}
    </>
  );
}
