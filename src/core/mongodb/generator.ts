import type { IOptionIssue } from '../catalogue/spec';
import { HostSyntax } from '../code/syntax';
import type { IGenerator, IParameter } from '../gestures/generator';
import { hostLanguageOf } from '../gestures/layout';
import { readsStore, takesDataFrame, type IGestureRequest } from '../gestures/request';
import { noSqlGenerator } from '../nosql/generator';
import { flattenedCell } from './flatten';
import { liveCell, sampledColumns } from './live';
import { checkOptions, defaultOptions, identityColumns, optionsOffered } from './options';
import { mongoSetup } from './setup';
import { checkColumns, writeCell } from './write';

const FLATTEN: IParameter = {
  name: 'flatten',
  label: 'Flatten the type suffixes',
  help: 'Adds a select that gives each field one column, and shows an ObjectId as hex.',
  default: 'false',
  choices: ['true', 'false']
};

const NOTHING_TO_FLATTEN: IOptionIssue = {
  rule: 'option-without-effect',
  severity: 'warning',
  option: FLATTEN.name,
  message: 'flatten has no effect: this cell reads the live collection, which has no type suffixes.'
};

function flattens({ parameters }: IGestureRequest): boolean {
  return parameters?.flatten === 'true';
}

/** `cosmos.olap` and its options are the same for every API, so the store's cells are NoSQL's. */
export const mongoGenerator: IGenerator = {
  optionsOffered: request =>
    readsStore(request) ? noSqlGenerator.optionsOffered(request) : optionsOffered(request),
  defaultOptions: request =>
    readsStore(request) ? noSqlGenerator.defaultOptions(request) : defaultOptions(request),
  checkOptions: request =>
    readsStore(request)
      ? noSqlGenerator.checkOptions(request)
      : [...checkOptions(request), ...(flattens(request) ? [NOTHING_TO_FLATTEN] : [])],
  parameters: ({ gesture, store, parameters }) =>
    gesture === 'load' && (store ?? parameters?.flatten) ? [FLATTEN] : [],
  loadedColumns: request =>
    readsStore(request) ? request.schema : sampledColumns(request)?.schema,
  neededColumns: identityColumns,
  checkColumns,
  cell(request) {
    const syntax = new HostSyntax(hostLanguageOf(request));
    if (readsStore(request)) {
      return flattens(request) ? flattenedCell(request, syntax) : noSqlGenerator.cell(request);
    }
    return (takesDataFrame(request.gesture) ? writeCell : liveCell)(request, syntax);
  },
  setup: request => (readsStore(request) ? noSqlGenerator.setup(request) : mongoSetup(request))
};
