import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import type { IDeviceCode } from '../../core/common/errors';
import type { LinkSummary, ReplyOf } from '../../core/contract/routes';
import { settle, type Loadable } from '../common/loadable';
import type { IServiceClient } from '../common/tokens';
import { Button } from '../components/button';
import { Notice, Spinner } from '../components/notice';
import { choiceOf, identityMethod, missingFields, type IAccountDraft } from './draft';

const TYPING_PAUSE_MS = 300;

export type Account = ReplyOf<'databases/list'>;

interface IAccountProbe {
  /** Absent while the account is not being contacted. */
  readonly account?: Loadable<Account>;
  /** Absent while there is nothing to contact. */
  readonly test?: () => void;
}

/**
 * List the databases behind a draft, of a new linked service or of one that is being edited.
 * A key is tried as it is typed. Signing in to Entra ID waits until the user asks.
 */
export function useAccount(
  client: IServiceClient,
  draft: IAccountDraft,
  link?: LinkSummary
): IAccountProbe {
  const [asked, setAsked] = React.useState<{ draft: IAccountDraft }>();
  const isReady = missingFields(draft, link).length === 0;
  const request = React.useMemo(() => {
    const isWanted = isReady && (!identityMethod(draft) || asked?.draft === draft);
    return isWanted ? { link: link?.name, ...choiceOf(draft) } : undefined;
  }, [asked, draft, isReady, link]);
  const [reply, setReply] = React.useState<{ to: unknown; account: Loadable<Account> }>();

  React.useEffect(() => {
    if (!request) {
      return;
    }
    const controller = new AbortController();
    const { signal } = controller;
    const list = () => client.request('databases/list', request, signal);
    const show = (account: Loadable<Account>): void => {
      if (!signal.aborted) {
        setReply({ to: request, account });
      }
    };
    const probe = async (): Promise<void> => {
      const account = await settle(list());
      show(account);
      const code = Private.deviceCodeOf(account)?.code;
      if (code !== undefined) {
        show(await settle(client.request('links/await-sign-in', { code }, signal).then(list)));
      }
    };
    const timer = setTimeout(() => void probe(), TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [client, request]);

  const account = reply && reply.to === request ? reply.account : ({ status: 'loading' } as const);
  return { account: request && account, test: isReady ? () => setAsked({ draft }) : undefined };
}

/** Whether the account answers, with a button to ask it. */
export function AccountStatus(
  props: IAccountProbe & { trans: TranslationBundle }
): React.JSX.Element | null {
  const { account, test, trans } = props;
  if (!test) {
    return null;
  }
  const prompt = Private.deviceCodeOf(account);
  if (prompt) {
    return (
      <Notice kind="info">
        <span>
          <Spinner />
          {trans.__('Enter the code %1 at', prompt.code)}{' '}
          <a href={prompt.url} target="_blank" rel="noreferrer">
            {prompt.url}
          </a>
        </span>
      </Notice>
    );
  }
  const kinds = { loading: 'info', failed: 'error', ready: 'success' } as const;
  return (
    <Notice kind={kinds[account?.status ?? 'loading']}>
      <span>
        {!account && trans.__('Test the connection to sign in and list the databases.')}
        {account?.status === 'loading' && <Spinner />}
        {account?.status === 'loading' && trans.__('Contacting the account…')}
        {account?.status === 'failed' && account.message}
        {account?.status === 'ready' && trans.__('Connected to %1.', account.value.account)}
      </span>
      <Button onClick={test}>{trans.__('Test connection')}</Button>
    </Notice>
  );
}

namespace Private {
  export function deviceCodeOf(account: Loadable<Account> | undefined): IDeviceCode | undefined {
    return account?.status === 'failed' ? account.deviceCode : undefined;
  }
}
