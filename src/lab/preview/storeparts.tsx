// The parts of a preview that concern the analytical store.
import type { TranslationBundle } from '@jupyterlab/translation';
import { notebookIcon, refreshIcon } from '@jupyterlab/ui-components';
import type { CommandRegistry } from '@lumino/commands';
import * as React from 'react';

import { stringifyJson } from '../../core/common/json';
import type { SchemaReport } from '../../core/schema/report';
import { FORECAST_OPENING } from '../../core/store/settings';
import { CommandIDs } from '../common/commandids';
import { Button } from '../components/button';
import { Checkbox } from '../components/field';
import { Notice } from '../components/notice';
import type { StoresModel } from '../models/stores';
import { useStore } from '../stores/hooks';
import { describeStore } from '../stores/summary';
import type { PreviewModel } from './model';

interface IPartProps {
  readonly model: PreviewModel;
  readonly stores: StoresModel;
  readonly commands: CommandRegistry;
  readonly trans: TranslationBundle;
}

/** Chooses between the live container and its store, if it has one. */
export function StoreSwitch({ model, stores, trans }: IPartProps): React.JSX.Element | null {
  const store = useStore(stores, model.address);
  return store || model.fromStore ? (
    <Checkbox
      label={trans.__('Analytical store (0 RU)')}
      checked={model.fromStore}
      onChange={fromStore => void model.setFromStore(fromStore)}
    />
  ) : null;
}

/** Stands in the place of the query, which a store does not take. */
export function StoreBar({ model, stores, commands, trans }: IPartProps): React.JSX.Element {
  const store = useStore(stores, model.address);
  return (
    <div className="jp-CosmosPreview-query">
      <div className="jp-CosmosPreview-store">{store && describeStore({ store, trans })}</div>
      <Button icon={refreshIcon} onClick={() => void model.run()}>
        {trans.__('Read again')}
      </Button>
      <Button
        icon={notebookIcon}
        title={trans.__(
          'A store takes no query here. Add a cell that loads it, to query it with Spark.'
        )}
        onClick={() =>
          void commands.execute(CommandIDs.insertCell, {
            ...model.address,
            view: stringifyJson(model.grid.view)
          })
        }
      >
        {trans.__('Insert as cell')}
      </Button>
    </div>
  );
}

/** What a store would make of the sample, if it would lose anything. */
export function StoreForecast(props: {
  findings: SchemaReport['findings'];
  trans: TranslationBundle;
}): React.JSX.Element | null {
  const { findings, trans } = props;
  const title = trans.__('In an analytical store, here or in Azure');
  return findings.length > 0 ? (
    <section className="jp-CosmosSchema-findings" aria-label={title}>
      <h3 className="jp-CosmosSchema-heading">{title}</h3>
      {findings.map(({ message }, index) => (
        <Notice key={index} kind="info">
          {message.replace(FORECAST_OPENING, '')}
        </Notice>
      ))}
    </section>
  ) : null;
}
