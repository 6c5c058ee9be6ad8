// A cell's findings for those who use no pointer. CodeMirror's own list cannot keep the focus in a
// notebook, which hands every key press back to the cell's text.
import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { compatibleEdits } from '../../core/cells/edits';
import type { IFinding, IFix } from '../../core/rules/finding';
import { Form, showFormDialog } from '../components/formdialog';
import { Notice } from '../components/notice';
import type { IFindingSource } from './editor';

export async function showFindingsDialog(
  source: IFindingSource,
  trans: TranslationBundle
): Promise<void> {
  await showFormDialog({
    title: trans.__('Cosmos DB findings in this cell'),
    acceptLabel: trans.__('Apply chosen fixes'),
    form: <FindingsForm source={source} trans={trans} />
  });
}

function FindingsForm({
  source,
  trans
}: {
  source: IFindingSource;
  trans: TranslationBundle;
}): React.JSX.Element {
  const [findings, setFindings] = React.useState(() => source.findings());
  const [chosen, setChosen] = React.useState<readonly IFix[]>([]);

  const apply = (): void => {
    const now = source.findings();
    if (JSON.stringify(now) !== JSON.stringify(findings)) {
      setFindings(now);
      setChosen([]);
      throw new Error(trans.__('The notebook has changed meanwhile. Choose the fixes again.'));
    }
    source.fix({ edits: compatibleEdits(chosen.map(({ edits }) => edits)) });
  };

  const choiceFor = ({ fix }: IFinding): React.ReactNode =>
    fix &&
    source.canFix(fix) && (
      <label className="jp-CosmosFindings-fix">
        <input
          type="checkbox"
          checked={chosen.includes(fix)}
          onChange={({ target }) =>
            setChosen(target.checked ? [...chosen, fix] : chosen.filter(other => other !== fix))
          }
        />
        {fix.title}
      </label>
    );

  return (
    <Form invalid={false} onSubmit={apply}>
      {findings.length === 0 && <Notice kind="success">{trans.__('Nothing was found.')}</Notice>}
      {findings.map((finding, index) => (
        <Notice key={index} kind={finding.severity === 'hint' ? 'info' : finding.severity}>
          <div>
            {finding.message} <code>{finding.rule}</code>
            {choiceFor(finding)}
          </div>
        </Notice>
      ))}
    </Form>
  );
}
