import type { TranslationBundle } from '@jupyterlab/translation';
import { notebookIcon } from '@jupyterlab/ui-components';
import type { CommandRegistry } from '@lumino/commands';
import * as React from 'react';

import { APIS, usesCosmosOltp } from '../../core/apis';
import { CommandIDs } from '../common/commandids';
import { Button } from '../components/button';
import type { PreviewModel } from './model';

/** Adds a cell that reads what the preview shows, where that can be done without Spark. */
export function PandasButton(props: {
  model: PreviewModel;
  commands: CommandRegistry;
  trans: TranslationBundle;
}): React.JSX.Element | null {
  const { model, commands, trans } = props;
  const { address, api, fromStore } = model;
  const insert = (): void => {
    const query = model.query.trim();
    const isEveryItem =
      fromStore || ['', APIS[api].everyItemQuery(address.container)].includes(query);
    const args = { ...address, live: !fromStore, ...(!isEveryItem && { query }) };
    void commands.execute(CommandIDs.loadPandas, args);
  };
  return fromStore || usesCosmosOltp(api) ? (
    <Button
      className="jp-mod-quiet"
      icon={notebookIcon}
      title={trans.__('Add a cell that reads all these items into pandas, with no Spark')}
      onClick={insert}
    >
      {trans.__('Load into pandas')}
    </Button>
  ) : null;
}
