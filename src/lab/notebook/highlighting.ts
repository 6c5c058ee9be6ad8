import { Compartment, Prec, type Extension } from '@codemirror/state';
import { ViewPlugin, type EditorView, type ViewUpdate } from '@codemirror/view';
import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { CodeCellModel } from '@jupyterlab/cells';
import {
  EditorExtensionRegistry,
  IEditorExtensionRegistry,
  IEditorLanguageRegistry
} from '@jupyterlab/codemirror';

import type { Language } from '../../core/targets';
// An editor asks for its language as it is made, and cannot wait.
// eslint-disable-next-line jupyter/prefer-lazy-imports
import { MIME_TYPES, magicLanguage } from './language';

/** A magic stands in a cell's first characters, so no more are read on each key press. */
const MAGIC_REACH = 200;

export const highlightingPlugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-cosmos-gestures:highlighting',
  description: 'Highlights %%spark cells as Scala, %%sql cells as SQL and %%pyspark as Python.',
  autoStart: true,
  requires: [IEditorExtensionRegistry, IEditorLanguageRegistry],
  activate: (
    _: JupyterFrontEnd,
    extensions: IEditorExtensionRegistry,
    languages: IEditorLanguageRegistry
  ): void => {
    extensions.addExtension({
      name: 'cosmos-gestures:cell-language',
      factory: ({ model }) =>
        model instanceof CodeCellModel
          ? EditorExtensionRegistry.createImmutableExtension(followMagic(languages))
          : null
    });
  }
};

/** Outrank the notebook's language. The cell's MIME type stays, since the notebook resets it. */
function followMagic(languages: IEditorLanguageRegistry): Extension {
  const override = new Compartment();
  const follower = ViewPlugin.define((view: EditorView) => {
    let current: Language | undefined;
    const follow = async (): Promise<void> => {
      const language = magicLanguage(view.state.sliceDoc(0, MAGIC_REACH));
      if (language === current) {
        return;
      }
      current = language;
      // Waiting also takes the change out of the update that is under way.
      const found = await languages.getLanguage(language ? MIME_TYPES[language] : 'text/plain');
      if (language === current) {
        view.dispatch({ effects: override.reconfigure((language && found?.support) ?? []) });
      }
    };
    void follow();
    return { update: ({ docChanged }: ViewUpdate) => void (docChanged && follow()) };
  });
  return [Prec.highest(override.of([])), follower];
}
