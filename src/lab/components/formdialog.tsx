import { Dialog } from '@jupyterlab/apputils';
import { ReactWidget } from '@jupyterlab/ui-components';
import { Panel, type Widget } from '@lumino/widgets';
import * as React from 'react';

import { messageOf } from '../../core/common/errors';
import { Notice } from './notice';

/** Carries out a form. It resolves to whether it is done, so that the dialog may close. */
type Submit = () => Promise<boolean>;

const FIELDS = 'input, select, textarea';

const SubmitContext = React.createContext<React.Ref<Submit>>(null);

interface IFormProps {
  /** Whether a field shows an error. Submitting then moves to that field instead. */
  readonly invalid: boolean;
  /** Called on every attempt to submit, so that untouched fields can show their errors. */
  readonly onAttempt?: () => void;
  /** What this throws is shown under the fields, which keep their values. */
  readonly onSubmit: () => Promise<void> | void;
  readonly children: React.ReactNode;
}

/** The root of the content of `showFormDialog`. */
export function Form({ invalid, onAttempt, onSubmit, children }: IFormProps): React.JSX.Element {
  const node = React.useRef<HTMLDivElement>(null);
  const [failure, setFailure] = React.useState<string>();
  const [refusals, setRefusals] = React.useState(0);

  React.useImperativeHandle(React.useContext(SubmitContext), () => async () => {
    onAttempt?.();
    setFailure(undefined);
    if (invalid) {
      setRefusals(refusals + 1);
      return false;
    }
    try {
      await onSubmit();
      return true;
    } catch (error) {
      setFailure(messageOf(error));
      return false;
    }
  });

  // At first and after each refusal: to the first field that is wrong, or else the first field.
  React.useLayoutEffect(() => {
    const find = (selector: string) => node.current?.querySelector<HTMLElement>(selector);
    const field = find('[aria-invalid="true"]') ?? find(FIELDS);
    field?.closest('details')?.setAttribute('open', '');
    field?.focus();
  }, [refusals]);

  // A failure is under the fields, and ends with what to do.
  React.useEffect(() => {
    if (failure) {
      node.current?.scrollIntoView({ block: 'end' });
    }
  }, [failure]);

  return (
    <div className="jp-CosmosForm" ref={node} data-jp-suppress-context-menu>
      {children}
      {failure && <Notice kind="error">{failure}</Notice>}
    </div>
  );
}

interface IFormDialogOptions {
  readonly title: string;
  readonly acceptLabel: string;
  readonly className?: string;
  readonly form: React.JSX.Element;
}

/** Show a dialog that stays open until its form has succeeded, and tell whether it did. */
export async function showFormDialog(options: IFormDialogOptions): Promise<boolean> {
  const dialog = new FormDialog(options);
  const { button } = await dialog.launch();
  dialog.dispose();
  return button.accept;
}

const ACCEPT = 1;

class FormDialog extends Dialog<void> {
  constructor({ title, acceptLabel, className, form }: IFormDialogOptions) {
    const submit = React.createRef<Submit>();
    super({
      title,
      body: ReactWidget.create(
        <SubmitContext.Provider value={submit}>{form}</SubmitContext.Provider>
      ),
      buttons: [Dialog.cancelButton(), Dialog.okButton({ label: acceptLabel })],
      renderer: new PlainBodyRenderer()
    });
    this._submit = submit;
    this.node.ariaLabel = title;
    this.addClass('jp-CosmosDialog');
    if (className) {
      this.addClass(className);
    }
  }

  override resolve(index = ACCEPT): void {
    if (index !== ACCEPT) {
      super.resolve(index);
    } else if (this.node.ariaBusy !== 'true') {
      void this._accept();
    }
  }

  override handleEvent(event: Event): void {
    // Users paste through the browser's own menu, and a stray click must not discard their input.
    const isOnBackdrop = event.type === 'click' && event.target === this.node;
    if (event.type !== 'contextmenu' && !isOnBackdrop) {
      super.handleEvent(event);
    }
  }

  protected override _evtKeydown(event: KeyboardEvent): void {
    super._evtKeydown(event);
    // Tab has wrapped around, but to what came first before the form was drawn.
    if (event.key === 'Tab' && event.defaultPrevented) {
      this.node.querySelector<HTMLElement>(FIELDS)?.focus();
    }
  }

  private async _accept(): Promise<void> {
    this.node.ariaBusy = 'true';
    const isDone = await this._submit.current?.();
    this.node.ariaBusy = 'false';
    if (isDone) {
      super.resolve(ACCEPT);
    }
  }

  private readonly _submit: React.RefObject<Submit>;
}

/**
 * JupyterLab's dialog treats a React body in two ways that would break a form: it wraps each select
 * in a node that React could not remove, and it takes the focus back once the browser is idle.
 */
class PlainBodyRenderer extends Dialog.Renderer {
  override createBody(form: Widget): Widget {
    const body = new Panel();
    body.addClass('jp-Dialog-body');
    body.addWidget(form);
    return body;
  }
}
