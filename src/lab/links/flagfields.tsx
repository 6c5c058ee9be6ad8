import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { Checkbox } from '../components/field';

interface ILinkFlags {
  readonly readOnly: boolean;
  readonly privateEndpoint: boolean;
}

interface IFlagFieldsProps {
  readonly flags: ILinkFlags;
  readonly onChange: (flags: ILinkFlags) => void;
  readonly trans: TranslationBundle;
}

export function FlagFields({ flags, onChange, trans }: IFlagFieldsProps): React.JSX.Element {
  return (
    <>
      <Checkbox
        label={trans.__('Read-only: refuse every write')}
        checked={flags.readOnly}
        onChange={readOnly => onChange({ ...flags, readOnly })}
      />
      <Checkbox
        label={trans.__('Behind a private endpoint: cells ask for gateway mode')}
        checked={flags.privateEndpoint}
        onChange={privateEndpoint => onChange({ ...flags, privateEndpoint })}
      />
    </>
  );
}
