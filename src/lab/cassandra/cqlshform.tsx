import { Clipboard } from '@jupyterlab/apputils';
import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { fromEndpoint } from '../../core/cassandra/address';
import { cqlshCommand, type Shell } from '../../core/cassandra/cqlsh';
import type { LinkSummary } from '../../core/contract/routes';
import { Checkbox, Field, SelectField } from '../components/field';
import { Form, showFormDialog } from '../components/formdialog';
import { Notice } from '../components/notice';

export async function showCqlshDialog(link: LinkSummary, trans: TranslationBundle): Promise<void> {
  await showFormDialog({
    title: trans.__('cqlsh for %1', link.name),
    acceptLabel: trans.__('Copy'),
    form: <CqlshForm link={link} trans={trans} />
  });
}

function CqlshForm({
  link,
  trans
}: {
  link: LinkSummary;
  trans: TranslationBundle;
}): React.JSX.Element {
  const [shell, setShell] = React.useState<Shell>(
    navigator.userAgent.includes('Windows') ? 'powershell' : 'posix'
  );
  const [validate, setValidate] = React.useState(true);
  const { command, variable } = cqlshCommand(link, { shell, validate });
  const help = [
    variable && trans.__('It reads the key from the environment variable %1.', variable),
    !link.isPlainServer && trans.__("Cosmos DB supports Apache Cassandra 3.11's cqlsh.")
  ];
  return (
    <Form invalid={false} onSubmit={() => Clipboard.copyToSystem(command)}>
      <SelectField
        label={trans.__('Shell')}
        value={shell}
        choices={[
          { value: 'posix', label: trans.__('Bash or Zsh') },
          { value: 'powershell', label: trans.__('PowerShell') }
        ]}
        onChange={value => setShell(value === 'posix' ? value : 'powershell')}
      />
      <Field label={trans.__('Command')} help={help.filter(Boolean).join(' ')}>
        {control => <textarea {...control} readOnly rows={4} value={command} />}
      </Field>
      {fromEndpoint(link.endpoint).usesTls && (
        <>
          <Checkbox
            label={trans.__("Validate the server's certificate")}
            checked={validate}
            onChange={setValidate}
          />
          <Notice kind={validate ? 'info' : 'warning'}>
            {validate
              ? trans.__('cqlsh trusts the certificates in the file that SSL_CERTFILE names.')
              : trans.__('Whoever stands between you and the server can then read the key.')}
          </Notice>
        </>
      )}
    </Form>
  );
}
