// From a gesture and what its notebook holds to the request for a cell.
import { tableFor, variableFor } from '../../core/code/names';
import type { KernelFrame } from '../../core/contract/kernel';
import { liveOnlyOption } from '../../core/generate/storecells';
import { takesDataFrame, type IGestureRequest } from '../../core/gestures/request';
import type { HostLanguage, Language } from '../../core/targets';
import { framesIn, tablesIn, wordsIn, type Frame, type ICodeCell } from '../notebook/scan';

/** All that decides a gesture's cell, but for the user's choices. */
export interface IGestureContext extends Pick<
  IGestureRequest,
  'gesture' | 'link' | 'container' | 'target' | 'runtime'
> {
  /** Present if the gesture is a load or a table, and the target has a store for it to read. */
  readonly store?: IGestureRequest['store'];
  /** The language of the notebook that a cell of this language would go into. */
  readonly notebookLanguageFor: (language: Language) => HostLanguage;
  /** Tells the notebook's streams from those of others. */
  readonly notebookKey: string;
  readonly above: readonly ICodeCell[];
  readonly below: readonly ICodeCell[];
  /** Absent if no kernel could be asked. */
  readonly kernelFrames?: readonly KernelFrame[];
}

/** What the user can choose. What is left out follows from the notebook. */
export type Choices = Pick<
  IGestureRequest,
  'language' | 'dataFrame' | 'idColumn' | 'table' | 'options' | 'parameters' | 'view'
> & {
  /** Whether to pass over a store. By default, only if an option needs the live container. */
  readonly live?: boolean;
};

/** The DataFrames, or in SQL the views, that a write can take, the latest first. */
export function sourcesFor(context: IGestureContext, language: Language): Frame[] {
  const streaming = context.gesture === 'write-stream';
  return framesIn(context.above, context.kernelFrames)
    .filter(frame => frame.language === language && frame.streaming === streaming)
    .reverse();
}

/** The request for a cell. That of a write has no `dataFrame` if the notebook has none to offer. */
export function requestFor(context: IGestureContext, choices: Choices): IGestureRequest {
  const { gesture, link, container, target, runtime, kernelFrames = [] } = context;
  const { language, live = liveOnlyOption({ ...choices, link }) !== undefined } = choices;
  const store = live ? undefined : context.store;
  const cells = [...context.above, ...context.below];
  const taken = [...wordsIn(cells), ...kernelFrames.map(({ name }) => name)];
  const notebookLanguage = context.notebookLanguageFor(language);
  const request = {
    ...choices,
    gesture,
    link,
    container,
    target,
    runtime,
    notebookLanguage,
    store
  };

  if (gesture === 'table') {
    const views = kernelFrames.filter(frame => frame.language === 'sql').map(({ name }) => name);
    // The cell keeps a table that exists, so one name for both would read the wrong one unseen.
    const suffix = store ? '_store' : context.store ? '_live' : '';
    const table =
      choices.table ?? tableFor(container.name + suffix, [...tablesIn(cells), ...views]);
    return { ...request, table };
  }
  if (gesture === 'mirror') {
    return { ...request, streamQuery: variableFor(container.name, 'query', taken) };
  }
  if (!takesDataFrame(gesture)) {
    const role = gesture === 'read-stream' ? 'stream' : 'df';
    const dataFrame = choices.dataFrame ?? variableFor(container.name, role, taken);
    return { ...request, dataFrame, streamKey: context.notebookKey };
  }
  const sources = sourcesFor(context, language);
  const dataFrame = choices.dataFrame ?? sources[0]?.name;
  const streamQuery = variableFor(container.name, 'query', [...taken, dataFrame ?? '']);
  return {
    ...request,
    dataFrame,
    columns: sources.find(({ name }) => name === dataFrame)?.columns,
    streamQuery,
    streamKey: `${context.notebookKey} ${streamQuery}`
  };
}
