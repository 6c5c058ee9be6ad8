import * as React from 'react';

import { APIS } from '../../core/apis';
import { messageOf } from '../../core/common/errors';
import { checkKeyPaths, resourceNameProblem } from '../../core/common/itemrules';
import type { LinkSummary } from '../../core/contract/routes';
import { TextField } from '../components/field';
import { Form, showFormDialog } from '../components/formdialog';
import type { ILinksHost } from '../models/linkshost';

export async function showContainerDialog(link: LinkSummary, host: ILinksHost): Promise<void> {
  const { trans } = host;
  await showFormDialog({
    title: trans.__('New container in %1', link.name),
    acceptLabel: trans.__('Create'),
    form: <ContainerForm link={link.name} isSharded={APIS[link.api].isSharded} {...host} />
  });
}

function ContainerForm({
  link,
  isSharded,
  client,
  model,
  trans
}: ILinksHost & { link: string; isSharded?: boolean }): React.JSX.Element {
  const [name, setName] = React.useState('');
  const [key, setKey] = React.useState(isSharded ? '' : '/id');
  const [throughput, setThroughput] = React.useState('');
  const [wasAttempted, setAttempted] = React.useState(false);

  const partitionKey = key
    .split(',')
    .map(path => path.trim())
    .filter(path => path !== '');
  const nameFault = resourceNameProblem(name);
  const nameProblem = nameFault && trans.__('This name will not do: %1.', nameFault);
  const keyProblem =
    isSharded && partitionKey.length === 0 ? undefined : Private.keyProblem(partitionKey);
  const throughputProblem = /^\s*(?:[1-9]\d{0,8})?\s*$/.test(throughput)
    ? undefined
    : trans.__('Enter a whole number, such as 400.');

  const create = async (): Promise<void> => {
    await client.request('containers/create', {
      link,
      container: name,
      partitionKey,
      throughput: Number(throughput) || undefined
    });
    await model.list(link);
    void model.setExpanded(link, true);
  };

  return (
    <Form
      invalid={[nameProblem, keyProblem, throughputProblem].some(Boolean)}
      onAttempt={() => setAttempted(true)}
      onSubmit={create}
    >
      <TextField
        label={trans.__('Name')}
        value={name}
        problem={wasAttempted || name !== '' ? nameProblem : undefined}
        onChange={setName}
      />
      <TextField
        label={isSharded ? trans.__('Shard key') : trans.__('Partition key')}
        help={
          isSharded
            ? trans.__(
                'A path such as /category, or nothing. Only Cosmos DB takes one, and it cannot be changed later.'
              )
            : trans.__(
                'A path such as /category, or up to three between commas. It cannot be changed later.'
              )
        }
        value={key}
        problem={keyProblem}
        onChange={setKey}
      />
      <TextField
        label={trans.__('Throughput in RU/s')}
        help={trans.__(
          "Azure bills for it by the hour. Leave it empty for the account's default, and for a serverless account."
        )}
        value={throughput}
        problem={throughputProblem}
        onChange={setThroughput}
      />
    </Form>
  );
}

namespace Private {
  export function keyProblem(paths: readonly string[]): string | undefined {
    try {
      checkKeyPaths(paths);
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  }
}
