import type { TranslationBundle } from '@jupyterlab/translation';
import type { CommandRegistry } from '@lumino/commands';
import * as React from 'react';

import { APIS, usesCosmosOltp } from '../../core/apis';
import { CommandIDs } from '../common/commandids';
import { formatNumber } from '../common/format';
import { databaseIcon } from '../common/icons';
import { Spinner } from '../components/notice';
import type { LinksModel } from '../models/links';
import type { StoresModel } from '../models/stores';
import { ContainerRow } from './containerrow';
import type { ILinkEntry } from './entries';
import { Row } from './row';
import { StrayRows } from './strayrows';
import { strayStores } from './strays';

interface ILinkRowProps {
  readonly entry: ILinkEntry;
  readonly model: LinksModel;
  readonly stores: StoresModel;
  readonly commands: CommandRegistry;
  readonly trans: TranslationBundle;
}

export function LinkRow(props: ILinkRowProps): React.JSX.Element {
  const { entry, model, trans } = props;
  const { link, expanded } = entry;
  const setExpanded = (value: boolean): void => void model.setExpanded(link.name, value);
  return (
    <Row
      kind="link"
      link={link.name}
      api={link.api}
      label={link.name}
      description={trans.__('Database %1 at %2', link.database, link.endpoint)}
      icon={databaseIcon}
      expanded={expanded}
      onExpandedChange={setExpanded}
      trans={trans}
      content={
        <div className="jp-CosmosRow-line">
          <span className="jp-CosmosRow-name">{link.name}</span>
          <span className="jp-CosmosRow-detail">{link.database}</span>
          {!usesCosmosOltp(link.api) && (
            <span className="jp-CosmosBadge">{APIS[link.api].label}</span>
          )}
          {link.needs && <span className="jp-CosmosBadge">{trans.__('incomplete')}</span>}
          {link.readOnly && <span className="jp-CosmosBadge">{trans.__('read-only')}</span>}
          {entry.containers?.status === 'ready' && model.isListing(link.name) && <Spinner />}
        </div>
      }
    >
      <Containers {...props} />
      <StrayRows
        {...props}
        api={link.api}
        strays={strayStores(props.stores.stores, model, link.name)}
      />
    </Row>
  );
}

/** Always one row or more, because the tree lets only an item with children expand. */
function Containers({ entry, model, stores, commands, trans }: ILinkRowProps): React.JSX.Element {
  const { containers } = entry;
  const link = entry.link.name;
  const { words, createGesture: gesture } = APIS[entry.link.api];
  if (!containers || containers.status === 'loading') {
    return (
      <StatusRow
        link={link}
        trans={trans}
        busy
        message={trans.__('Listing %1s…', words.container)}
      />
    );
  }
  if (containers.status === 'failed') {
    const action = entry.link.needs
      ? { label: trans.__('Edit…'), run: () => commands.execute(CommandIDs.editLink, { link }) }
      : { label: trans.__('Try again'), run: () => model.list(link) };
    return <StatusRow link={link} trans={trans} failed message={containers.message} {...action} />;
  }
  if (containers.value.length === 0) {
    const action = !entry.link.readOnly && {
      label: trans.__('New %1…', words.container),
      run: () =>
        gesture
          ? commands.execute(CommandIDs.customizeCell, { link, gesture })
          : commands.execute(CommandIDs.createContainer, { link })
    };
    const message = trans.__('This %1 has no %2s.', words.database, words.container);
    return <StatusRow link={link} trans={trans} message={message} {...action} />;
  }
  const shown = containers.value.slice(0, model.rowLimit(link));
  const showMore = (): void => {
    // This row moves far down or goes, so the keyboard carries on from the one above it.
    const above = document.activeElement?.previousElementSibling;
    if (above instanceof HTMLElement) {
      above.focus();
    }
    model.showMore(link);
  };
  return (
    <>
      {shown.map(container => (
        <ContainerRow
          key={container.name}
          link={link}
          api={entry.link.api}
          container={container}
          store={stores.find({ link, container: container.name })}
          trans={trans}
          onActivate={() =>
            void commands.execute(CommandIDs.openPreview, { link, container: container.name })
          }
        />
      ))}
      {shown.length < containers.value.length && (
        <StatusRow
          link={link}
          trans={trans}
          message={trans.__(
            '%1 of %2 shown.',
            formatNumber(shown.length),
            formatNumber(containers.value.length)
          )}
          label={trans.__('Show more')}
          run={showMore}
        />
      )}
    </>
  );
}

interface IStatusRowProps {
  readonly link: string;
  readonly message: string;
  readonly busy?: boolean;
  readonly failed?: boolean;
  /** The next step, which activating the row takes. */
  readonly label?: string;
  readonly run?: () => unknown;
  readonly trans: TranslationBundle;
}

function StatusRow(props: IStatusRowProps): React.JSX.Element {
  const { link, message, busy, failed, label, run, trans } = props;
  return (
    <Row
      kind="status"
      link={link}
      label={[message, label].filter(Boolean).join(' ')}
      onActivate={() => void run?.()}
      trans={trans}
      content={
        <>
          <div className="jp-CosmosRow-message" data-kind={failed ? 'error' : undefined}>
            {busy && <Spinner />}
            {message}
          </div>
          {label && <div className="jp-CosmosRow-action">{label}</div>}
        </>
      }
    />
  );
}
