import { classes, type LabIcon } from '@jupyterlab/ui-components';
import * as React from 'react';

interface IButtonProps extends React.ButtonHTMLAttributes<HTMLButtonElement> {
  readonly icon?: LabIcon;
  readonly primary?: boolean;
}

/** A native button, which a form can submit with and a dialog leaves Enter to. */
export function Button({ icon, primary, children, ...rest }: IButtonProps): React.JSX.Element {
  return (
    <button
      type="button"
      {...rest}
      className={classes('jp-CosmosButton', primary && 'jp-mod-primary', rest.className)}
    >
      {icon && <icon.react tag="span" className="jp-CosmosIcon" />}
      {children}
    </button>
  );
}
