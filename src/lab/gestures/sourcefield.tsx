import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { generatorFor } from '../../core/apis/sparkcode';
import { SelectField } from '../components/field';
import { requestFor, type Choices, type IGestureContext } from './request';

interface ISourceFieldProps {
  readonly context: IGestureContext;
  readonly choices: Choices;
  readonly onChange: (changes: Partial<Choices>) => void;
  readonly trans: TranslationBundle;
}

/** Chooses what a load or a table reads, where there is a store. */
export function SourceField(props: ISourceFieldProps): React.JSX.Element | null {
  const { context, choices, onChange, trans } = props;
  const choose = (live: boolean): void => {
    const request = requestFor(context, { ...choices, live });
    const offered = generatorFor(request)
      .optionsOffered(request)
      .flatMap(({ options }) => options.map(({ name }) => name));
    // An option that lost its field would be an error that nobody could mend.
    const kept = Object.entries(choices.options ?? {}).filter(([name]) => offered.includes(name));
    onChange({ live, options: Object.fromEntries(kept) });
  };
  return context.store ? (
    <SelectField
      label={trans.__('Read from')}
      value={requestFor(context, choices).store ? 'store' : 'live'}
      choices={[
        { value: 'store', label: trans.__('The analytical store, for no RU') },
        { value: 'live', label: trans.__('The live container, which costs RU') }
      ]}
      onChange={value => choose(value === 'live')}
    />
  ) : null;
}
