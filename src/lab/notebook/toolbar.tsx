import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { IToolbarWidgetRegistry } from '@jupyterlab/apputils';
import type { INotebookModel, NotebookPanel } from '@jupyterlab/notebook';
import { ITranslator, type TranslationBundle } from '@jupyterlab/translation';
import { HTMLSelect, ReactWidget } from '@jupyterlab/ui-components';
import * as React from 'react';

// The settings have loaded it already.
// eslint-disable-next-line jupyter/prefer-lazy-imports
import { TARGETS, isTargetId, runtimeLabel } from '../../core/targets';
import { cosmosIcon } from '../common/icons';
import { ICosmosGestures, type INotebookTargets } from '../common/tokens';
import { loadTranslations } from '../common/translation';
import { useModel } from '../components/hooks';

export const toolbarPlugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-cosmos-gestures:toolbar',
  description: "Adds the choice of where generated cells will run to a notebook's toolbar.",
  autoStart: true,
  requires: [ICosmosGestures, IToolbarWidgetRegistry],
  optional: [ITranslator],
  activate: (
    _: JupyterFrontEnd,
    { targets }: ICosmosGestures,
    toolbars: IToolbarWidgetRegistry,
    translator: ITranslator | null
  ): void => {
    const trans = loadTranslations(translator);
    toolbars.addFactory<NotebookPanel>('Notebook', 'cosmos-gestures-target', ({ context }) =>
      ReactWidget.create(<TargetSelect notebook={context.model} targets={targets} trans={trans} />)
    );
  }
};

interface ITargetSelectProps {
  readonly notebook: INotebookModel;
  readonly targets: INotebookTargets;
  readonly trans: TranslationBundle;
}

function TargetSelect({ notebook, targets, trans }: ITargetSelectProps): React.JSX.Element {
  useModel(targets);
  const target = targets.get(notebook);
  const { runtimes } = TARGETS[target];
  return (
    <div className="jp-CosmosTarget" title={trans.__('Where the Cosmos DB cells will run')}>
      <cosmosIcon.react tag="span" className="jp-CosmosIcon" />
      <HTMLSelect
        aria-label={trans.__('Cosmos DB target')}
        value={target}
        onChange={({ target: { value } }) => {
          if (isTargetId(value)) {
            targets.set(notebook, value);
          }
        }}
      >
        {Object.entries(TARGETS).map(([id, { label }]) => (
          <option key={id} value={id}>
            {label}
          </option>
        ))}
      </HTMLSelect>
      {runtimes.length > 1 && (
        <HTMLSelect
          aria-label={trans.__('Cosmos DB runtime')}
          title={trans.__("The platform's version, which decides the connector's build")}
          value={targets.runtime(notebook)}
          onChange={event => targets.set(notebook, target, event.target.value)}
        >
          {runtimes.map(runtime => (
            <option key={runtime.id} value={runtime.id}>
              {runtimeLabel(target, runtime)}
            </option>
          ))}
        </HTMLSelect>
      )}
    </div>
  );
}
