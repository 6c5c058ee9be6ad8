import * as React from 'react';

interface INoticeProps {
  readonly kind: 'error' | 'warning' | 'success' | 'info';
  readonly children: React.ReactNode;
}

/** A message in a tinted box, which screen readers announce. */
export function Notice({ kind, children }: INoticeProps): React.JSX.Element {
  return (
    <div className="jp-CosmosNotice" data-kind={kind} role={kind === 'error' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

/** What stands in the place of content that is absent, and says what to do next. */
export function Placeholder(props: {
  busy?: boolean;
  children: React.ReactNode;
}): React.JSX.Element {
  return (
    <div className="jp-CosmosPlaceholder" role="status">
      {props.busy && <Spinner />}
      {props.children}
    </div>
  );
}

export function Spinner(): React.JSX.Element {
  return <span className="jp-CosmosSpinner" aria-hidden />;
}
