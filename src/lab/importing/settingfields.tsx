import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { DECIMAL_MARKS, QUOTE_STYLES, type IFileSettings } from '../../core/files/reading';
import { SelectField, TextField } from '../components/field';

const ENCODINGS = ['windows-1252', 'windows-1250', 'windows-1251', 'macintosh', 'shift_jis', 'gbk'];

function labelsOf(trans: TranslationBundle): Record<keyof IFileSettings, string> {
  return {
    encoding: trans.__('Encoding'),
    separator: trans.__('Separator'),
    quote: trans.__('Quotes'),
    decimal: trans.__('Decimal mark'),
    headerLine: trans.__('Header line')
  };
}

/** What a message about the file calls each of these fields. */
export function settingNamer(trans: TranslationBundle): (setting: keyof IFileSettings) => string {
  return setting => `“${labelsOf(trans)[setting]}”`;
}

interface ISettingFieldsProps {
  readonly settings: IFileSettings;
  readonly onChange: (settings: IFileSettings) => void;
  readonly trans: TranslationBundle;
}

/** The fields for the flags of `import` that say how a file is written. */
export function SettingFields(props: ISettingFieldsProps): React.JSX.Element {
  const { settings, onChange, trans } = props;
  const labels = labelsOf(trans);
  const automatic = trans.__('Automatic');
  const set = (change: IFileSettings): void => onChange({ ...settings, ...change });
  return (
    <div className="jp-CosmosImportSettings">
      <div className="jp-CosmosForm-pair">
        <TextField
          label={labels.encoding}
          placeholder={automatic}
          suggestions={ENCODINGS}
          value={settings.encoding ?? ''}
          onChange={text => set({ encoding: text.trim() || undefined })}
        />
        <SelectField
          label={labels.decimal}
          choices={[
            { value: '', label: automatic },
            { value: '.', label: trans.__('Point: 1.5') },
            { value: ',', label: trans.__('Comma: 1,5') }
          ]}
          value={settings.decimal ?? ''}
          onChange={value => set({ decimal: DECIMAL_MARKS.find(mark => mark === value) })}
        />
      </div>
      <div className="jp-CosmosForm-pair">
        <TextField
          label={labels.separator}
          placeholder={automatic}
          suggestions={[',', ';', 'tab', '|']}
          value={settings.separator ?? ''}
          onChange={text => set({ separator: text || undefined })}
        />
        <TextField
          label={labels.headerLine}
          placeholder={automatic}
          value={String(settings.headerLine ?? '')}
          onChange={text => {
            if (/^\d{0,9}$/.test(text)) {
              set({ headerLine: text === '' ? undefined : Number(text) });
            }
          }}
        />
        <SelectField
          label={labels.quote}
          choices={[{ value: '', label: automatic }, ...QUOTE_STYLES.map(value => ({ value }))]}
          value={settings.quote ?? ''}
          onChange={value => set({ quote: QUOTE_STYLES.find(style => style === value) })}
        />
      </div>
    </div>
  );
}
