import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { APIS, menuEntry, usesCosmosOltp } from '../../core/apis';
import { generatorFor } from '../../core/apis/sparkcode';
import { takesDataFrame, type IGestureRequest } from '../../core/gestures/request';
import { SelectField, TextField } from '../components/field';
import { sourcesFor, type Choices, type IGestureContext } from './request';
import type { IReview } from './review';

interface ISubjectFieldsProps {
  readonly context: IGestureContext;
  readonly choices: Choices;
  readonly request: IGestureRequest;
  readonly review: IReview;
  readonly onChange: (changes: Partial<Choices>) => void;
  readonly trans: TranslationBundle;
}

/** The fields for what the cell makes or takes: a table, a DataFrame or a view. */
export function SubjectFields(props: ISubjectFieldsProps): React.JSX.Element | null {
  const { context, choices, request, review, onChange, trans } = props;
  if (takesDataFrame(context.gesture)) {
    return <SourceFields {...props} />;
  }
  if (context.gesture === 'mirror' || menuEntry(context.link.api, context.gesture)?.writes) {
    return null;
  }
  if (context.gesture === 'table') {
    return (
      <TextField
        label={trans.__('Table name')}
        value={choices.table ?? ''}
        placeholder={request.table}
        onChange={table => onChange({ table: table || undefined })}
      />
    );
  }
  return (
    <TextField
      label={request.language === 'sql' ? trans.__('View name') : trans.__('Variable name')}
      value={choices.dataFrame ?? ''}
      placeholder={request.dataFrame}
      problem={review.dataFrame}
      onChange={dataFrame => onChange({ dataFrame: dataFrame || undefined })}
    />
  );
}

const ID = 'id';

/** No DataFrame has this name. */
const OTHER = '';

function SourceFields(props: ISubjectFieldsProps): React.JSX.Element {
  const { context, choices, request, review, onChange, trans } = props;
  const { language, dataFrame = '', columns } = request;
  const sources = sourcesFor(context, language);
  const [isOther, setOther] = React.useState(false);
  const isTyped = isOther || sources.length === 0;
  const isSql = language === 'sql';
  const label = isSql ? trans.__('View to write') : trans.__('DataFrame to write');
  const source = {
    help: Private.sourceHelp(props, sources.length),
    problem: dataFrame === '' ? trans.__('Enter the name of what to write.') : review.dataFrame
  };
  const choose = (name: string): void => onChange({ dataFrame: name, idColumn: undefined });
  const idColumn = {
    label: trans.__('Column that becomes id'),
    help: trans.__(
      'The cell casts it to a string. Rows with one id and partition key are one item.'
    ),
    problem: review.idColumn,
    onChange: (name: string) => onChange({ idColumn: name || undefined })
  };

  return (
    <>
      {sources.length > 0 && (
        <SelectField
          label={label}
          {...(!isTyped && source)}
          value={isOther ? OTHER : dataFrame}
          choices={[
            ...sources.map(({ name }) => ({ value: name })),
            { value: OTHER, label: trans.__('Another…') }
          ]}
          onChange={name => {
            setOther(name === OTHER);
            choose(name);
          }}
        />
      )}
      {isTyped && (
        <TextField
          label={sources.length > 0 ? trans.__('Name') : label}
          {...source}
          value={dataFrame}
          onChange={choose}
        />
      )}
      {!usesCosmosOltp(context.link.api) ? null : columns ? (
        <SelectField
          {...idColumn}
          value={review.idColumn ? '' : (choices.idColumn ?? ID)}
          choices={[
            ...(review.idColumn ? [{ value: '', label: trans.__('Choose a column') }] : []),
            ...columns.map(({ name, type }) => ({ value: name, label: `${name} (${type})` }))
          ]}
        />
      ) : (
        <TextField {...idColumn} value={choices.idColumn ?? ''} placeholder={ID} />
      )}
    </>
  );
}

namespace Private {
  export function sourceHelp(props: ISubjectFieldsProps, sources: number): string | undefined {
    const { context, request, review, trans } = props;
    const needed = generatorFor(request).neededColumns(request).join(', ');
    if (needed === '') {
      return undefined;
    }
    if (request.columns) {
      const isComplete = !review.dataFrame && !review.idColumn;
      return isComplete
        ? trans.__('It has what the %1 needs: %2.', APIS[request.link.api].words.container, needed)
        : undefined;
    }
    if (sources > 0) {
      return trans.__(
        'Its columns are checked once it has run and the kernel is idle. It needs %1.',
        needed
      );
    }
    if (request.language === 'sql') {
      return trans.__('No view is defined above this cell. It needs the columns %1.', needed);
    }
    return context.gesture === 'write-stream'
      ? trans.__(
          'No streaming DataFrame is defined above this cell. It needs the columns %1.',
          needed
        )
      : trans.__('No DataFrame is defined above this cell. It needs the columns %1.', needed);
  }
}
