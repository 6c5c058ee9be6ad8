import type { IEditorFactoryService } from '@jupyterlab/codeeditor';
import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { menuEntry } from '../../core/apis';
import { generatorFor } from '../../core/apis/sparkcode';
import type { Options } from '../../core/catalogue/spec';
import { whyUnavailable } from '../../core/generate/availability';
import { takesDataFrame, type IGestureRequest } from '../../core/gestures/request';
import { LANGUAGE_LABELS } from '../../core/targets';
import { FORM_ASSISTANTS } from '../apis';
import type { IServiceClient } from '../common/tokens';
import { SelectField, TextField } from '../components/field';
import { Form, showFormDialog } from '../components/formdialog';
import { CellPane } from './cellpane';
import { useColumnChoices } from './columnchoices';
import { ColumnFields } from './columnfields';
import { OptionGroup } from './optionfields';
import { ParameterFields } from './parameterfields';
import { requestFor, type Choices, type IGestureContext } from './request';
import { reviewRequest } from './review';
import { SourceField } from './sourcefield';
import { SubjectFields } from './subjectfields';

/** Spark's own option, and so not in the catalogue. */
const CHECKPOINT = 'checkpointLocation';

interface IFormHost {
  readonly client: IServiceClient;
  readonly editors: IEditorFactoryService;
  readonly trans: TranslationBundle;
}

/** Let the user shape a gesture's cell. Resolves to nothing if they cancel. */
export async function showGestureForm(
  context: IGestureContext,
  initial: Choices,
  { client, editors, trans }: IFormHost
): Promise<IGestureRequest | undefined> {
  let chosen: IGestureRequest | undefined;
  const props = { context, initial, client, editors, trans };
  const isAccepted = await showFormDialog({
    title: trans.__(
      '%1: %2',
      menuEntry(context.link.api, context.gesture)?.label,
      context.container.name || context.link.name
    ),
    acceptLabel: trans.__('Insert cell'),
    className: 'jp-CosmosGestureDialog',
    form: <GestureForm {...props} onSubmit={request => (chosen = request)} />
  });
  return isAccepted ? chosen : undefined;
}

interface IGestureFormProps extends IFormHost {
  readonly context: IGestureContext;
  readonly initial: Choices;
  readonly onSubmit: (request: IGestureRequest) => void;
}

function GestureForm(props: IGestureFormProps): React.JSX.Element {
  const { context, editors, trans } = props;
  const { gesture } = context;
  const [choices, setChoices] = React.useState(props.initial);
  const change = (changes: Partial<Choices>): void => setChoices({ ...choices, ...changes });
  const values = choices.options ?? {};
  const setOption = (name: string, value: string): void =>
    change({ options: { ...values, [name]: value } });

  const plain = requestFor(context, {
    ...choices,
    options: Private.filledIn(values),
    parameters: Private.filledIn(choices.parameters ?? {})
  });
  const columns = useColumnChoices(plain, props.client);
  const { request, isWaiting } = columns;
  const generator = generatorFor(request);
  const groups = generator.optionsOffered(request);
  const offered = groups.flatMap(({ options }) => options.map(({ name }) => name));
  const review = reviewRequest(isWaiting ? { ...plain, view: undefined } : request, [
    ...offered,
    CHECKPOINT
  ]);
  const defaults = generator.defaultOptions(request);
  const isIncomplete = isWaiting || (takesDataFrame(gesture) && !request.dataFrame);
  const source = isIncomplete ? undefined : review.source;
  const advice = isWaiting
    ? trans.__('The cell follows once the columns are found, under Schema and fields.')
    : trans.__('The cell follows once the marked field is right.');

  // While a field is wrong, the last good cell stays in view, dimmed.
  const [shown, setShown] = React.useState(source);
  if (source !== undefined && source !== shown) {
    setShown(source);
  }

  const languages = (menuEntry(context.link.api, gesture)?.languages ?? []).map(language => {
    const notebookLanguage = context.notebookLanguageFor(language);
    const obstacle = whyUnavailable({ ...context, language, notebookLanguage });
    const name = LANGUAGE_LABELS[language];
    const label = obstacle ? trans.__('%1 (%2)', name, obstacle) : name;
    return { value: language, label, disabled: obstacle !== undefined };
  });

  const Assistant = FORM_ASSISTANTS[context.link.api];

  return (
    <Form invalid={source === undefined} onSubmit={() => props.onSubmit(request)}>
      <div className="jp-CosmosGestureForm-fields">
        <SelectField
          label={trans.__('Language')}
          value={choices.language}
          choices={languages}
          onChange={value => {
            const language = languages.find(choice => choice.value === value)?.value;
            // Each language has DataFrames of its own.
            const reset = takesDataFrame(gesture) && { dataFrame: undefined, idColumn: undefined };
            change({ language: language ?? choices.language, ...reset });
          }}
        />
        <SourceField {...{ context, choices, trans }} onChange={change} />
        <SubjectFields
          key={choices.language}
          {...{ context, choices, request, review, trans }}
          onChange={change}
        />
        <ParameterFields
          parameters={generator.parameters?.(request) ?? []}
          values={choices.parameters ?? {}}
          problems={review.parameters}
          onChange={parameters => change({ parameters })}
        />
        {CHECKPOINT in defaults && (
          <TextField
            label={trans.__('Checkpoint folder')}
            help={trans.__("It holds the stream's position, so each stream needs its own.")}
            value={values[CHECKPOINT] ?? ''}
            placeholder={defaults[CHECKPOINT]}
            problem={review.options.get(CHECKPOINT)}
            onChange={value => setOption(CHECKPOINT, value)}
          />
        )}
        <ColumnFields choices={columns} trans={trans} />
        {Assistant && groups.length > 0 && (
          <Assistant
            onApply={fitting => change({ options: { ...values, ...fitting } })}
            {...{ request, offered, trans }}
          />
        )}
        {groups.map(({ title, options }) => (
          <OptionGroup
            key={title}
            specs={options}
            initiallyOpen={title === Private.mainGroup(groups, gesture)}
            problems={review.options}
            onChange={setOption}
            {...{ title, values, defaults, trans }}
          />
        ))}
      </div>
      <CellPane
        source={shown ?? ''}
        isStale={source === undefined}
        problems={review.others}
        advice={source === undefined && review.others.length === 0 ? advice : undefined}
        {...{ request, editors, trans }}
      />
    </Form>
  );
}

namespace Private {
  export function filledIn(values: Options): Options {
    const trimmed = Object.entries(values).map(([name, value]) => [name, value.trim()] as const);
    return Object.fromEntries(trimmed.filter(([, value]) => value !== ''));
  }

  /** The title of the group that most users come for. */
  export function mainGroup(groups: { title: string }[], gesture: string): string | undefined {
    return gesture === 'read-stream' || gesture === 'mirror' ? 'Change feed' : groups[0]?.title;
  }
}
