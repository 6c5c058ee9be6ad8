import { CodeEditor, type IEditorFactoryService } from '@jupyterlab/codeeditor';
import * as React from 'react';

interface ICodeViewProps {
  readonly editors: IEditorFactoryService;
  readonly label: string;
  readonly mimeType: string;
  readonly source: string;
  /** Whether to number the lines and let blocks fold. */
  readonly folding?: boolean;
}

/** Read-only code in JupyterLab's editor, which draws only the lines in view. */
export function CodeView(props: ICodeViewProps): React.JSX.Element {
  const { editors, label, mimeType, source, folding = false } = props;
  const host = React.useRef<HTMLDivElement>(null);
  const editor = React.useRef<CodeEditor.IEditor>();

  React.useEffect(() => {
    if (!host.current) {
      return;
    }
    const model = new CodeEditor.Model({ mimeType });
    const config = {
      readOnly: true,
      lineWrap: true,
      lineNumbers: folding,
      codeFolding: folding,
      highlightActiveLine: false,
      scrollPastEnd: false
    };
    editor.current = editors.newDocumentEditor({ host: host.current, model, config });
    host.current.querySelector('[role="textbox"]')?.setAttribute('aria-label', label);
    return () => {
      editor.current?.dispose();
      model.dispose();
    };
  }, [editors, label, mimeType, folding]);

  React.useEffect(() => {
    const text = editor.current?.model.sharedModel;
    const shown = text?.getSource() ?? '';
    // Replacing only what differs keeps the scroll position and the folds.
    const kept = Private.commonStart(shown, source);
    text?.updateSource(kept, shown.length, source.slice(kept));
  }, [editors, label, mimeType, folding, source]);

  return <div className="jp-CosmosCode" role="group" aria-label={label} ref={host} />;
}

namespace Private {
  /** The length of the whole lines that both texts start with. */
  export function commonStart(a: string, b: string): number {
    let length = 0;
    while (length < a.length && a[length] === b[length]) {
      length++;
    }
    return a.slice(0, length).lastIndexOf('\n') + 1;
  }
}
