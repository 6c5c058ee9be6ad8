import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { TextField } from '../components/field';
import { AMOUNTS, wrongAmounts, type SettingsDraft } from './settings';

interface ISettingsFieldsProps {
  readonly draft: SettingsDraft;
  readonly onChange: (draft: SettingsDraft) => void;
  readonly trans: TranslationBundle;
}

/** The settings that can change at any time. */
export function SettingsFields(props: ISettingsFieldsProps): React.JSX.Element {
  const { draft, onChange, trans } = props;
  const wrong = wrongAmounts(draft);
  const fields = {
    requestUnitBudget: {
      label: trans.__('Budget in RU/s'),
      help: trans.__('Sync keeps under it, and slows down while the account throttles.'),
      rule: trans.__('Enter a number above 0.')
    },
    compareMinutes: {
      label: trans.__('Compare keys every (minutes)'),
      help: trans.__(
        'That finds deletes where the feed shows none, and costs RU. With 0, only Sync now does.'
      ),
      rule: trans.__('Enter a number, 0 or above.')
    },
    retentionDays: {
      label: trans.__('Retention in days'),
      help: trans.__('How long old versions stay on disk, for DataFrames and time travel.'),
      rule: trans.__('Enter a number from 0 to 36500.')
    }
  };
  return (
    <div className="jp-CosmosStoreSettings">
      {AMOUNTS.map(name => (
        <TextField
          key={name}
          label={fields[name].label}
          help={fields[name].help}
          problem={wrong.includes(name) ? fields[name].rule : undefined}
          value={draft[name]}
          onChange={value => onChange({ ...draft, [name]: value })}
        />
      ))}
    </div>
  );
}
