import { Command, Option } from '@commander-js/extra-typings';

import { countOf, quoted } from '../../core/common/text';
import { describeNeeds } from '../../core/contract/links';
import type { LinkSummary } from '../../core/contract/routes';
import { importLinks } from '../../core/importing/links';
import { Connection } from '../common/connection';
import { jsonOption } from '../common/options';
import { printNote, printResult, printable, table } from '../common/output';
import { filesBelow, isFolder, openOneOfMany } from '../files/disk';
import { linkChoiceOf, withLinkOptions } from './linkoptions';

export function linkCommand(): Command {
  const link = new Command('link').description('manage linked services');

  withLinkOptions(link.command('add'))
    .description('store a linked service, without contacting the account')
    .addOption(
      new Option('--sandbox', 'lead it to a sandbox database of its name').conflicts([
        'connectionStringEnv',
        'endpoint',
        'signIn',
        'database',
        'readOnly'
      ])
    )
    .action(async (name, options, command) => {
      const { sandbox, connectionStringEnv, endpoint, signIn } = options;
      if (!sandbox && connectionStringEnv === undefined && !(endpoint && signIn)) {
        command.error('error: give --connection-string-env, or --endpoint and --sign-in');
      }
      const choice = linkChoiceOf(options, command);
      using service = await Connection.open();
      const added = sandbox
        ? service.call('sandbox/provide', { link: name, containers: [] })
        : service.call('links/add', { name, ...choice });
      printLink(options, await added);
    });

  withLinkOptions(link.command('edit'))
    .description('change what is given of a linked service, and keep the rest')
    .option('--no-read-only', 'allow writes again')
    .option('--no-private-endpoint', 'stop asking for gateway mode')
    .action(async (name, options, command) => {
      const choice = linkChoiceOf(options, command);
      using service = await Connection.open();
      printLink(options, await service.call('links/edit', { name, ...choice }));
    });

  link
    .command('import')
    .description("store Synapse's or Data Factory's linked services, without contacting them")
    .argument('<paths...>', 'JSON files, or folders of them')
    .option('--replace', 'replace linked services that have the same names')
    .addOption(jsonOption())
    .action(async (paths, options) => {
      const files = [...new Set(paths)].flatMap(path =>
        isFolder(path)
          ? filesBelow(path).map(file => ({ ...openOneOfMany(file), isInFolder: true }))
          : openOneOfMany(path)
      );
      using service = await Connection.open();
      const result = await importLinks(files, {
        call: (route, request) => service.call(route, request),
        replace: options.replace
      });
      const { imported, unchanged, skipped, failures } = result;
      const summary = `Imported ${countOf(imported.length, 'linked service')}. Unchanged: ${unchanged.length}. Skipped as other types: ${skipped}.`;
      printResult(options, result, () =>
        printable([...imported.map(describeLink), summary].join('\n'))
      );
      failures.forEach(failure => printNote(`error: ${failure}`));
      if (imported.some(({ needs }) => needs)) {
        printNote(
          'Give what is needed in the Cosmos DB panel, or with `cosmos-gestures link edit`.'
        );
      }
      process.exitCode = failures.length > 0 ? 1 : 0;
    });

  link
    .command('list')
    .description('list the linked services')
    .addOption(jsonOption())
    .action(async options => {
      using service = await Connection.open();
      const links = await service.call('links/list', {});
      printResult(options, links, () =>
        table([
          ['NAME', 'API', 'DATABASE', 'ENDPOINT', 'ACCESS', 'SIGN-IN'],
          ...links.map(row => [
            row.name,
            row.api,
            row.database,
            row.endpoint,
            row.readOnly ? 'read-only' : 'read-write',
            describeSignIn(row)
          ])
        ])
      );
    });

  link
    .command('test')
    .description('check that the account and its database can be reached')
    .argument('<name>')
    .addOption(jsonOption())
    .action(async (name, options) => {
      using service = await Connection.open();
      const result = await service.call('links/test', { name });
      printResult(
        options,
        result,
        () => `${quoted(name)} works: ${countOf(result.containers, 'container')}.`
      );
    });

  link
    .command('remove')
    .description('forget a linked service; the account is not touched')
    .argument('<name>')
    .addOption(jsonOption())
    .action(async (name, options) => {
      using service = await Connection.open();
      await service.call('links/remove', { name });
      printResult(options, { name }, () => `Removed ${quoted(name)}.`);
    });

  return link;
}

function printLink(options: { json?: boolean }, link: LinkSummary): void {
  printResult(options, link, () => printable(describeLink(link)));
}

function describeLink({ name, database, endpoint, needs }: LinkSummary): string {
  return needs
    ? `Kept ${quoted(name)}. It still needs ${describeNeeds(needs)}.`
    : `Linked ${quoted(name)} to ${quoted(database)} at ${endpoint}`;
}

function describeSignIn({ signIn, needs }: LinkSummary): string {
  if (needs) {
    return `needs ${describeNeeds(needs)}`;
  }
  return `${signIn?.keyVaultSecret ? 'key-vault, ' : ''}${signIn?.method ?? 'connection-string'}`;
}
