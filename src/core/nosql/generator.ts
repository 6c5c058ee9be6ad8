import { HostSyntax } from '../code/syntax';
import type { IGenerator } from '../gestures/generator';
import { hostLanguageOf } from '../gestures/layout';
import { cellOptionsOf, optionsOffered, validateGestureOptions } from './celloptions';
import { dataFrameCell } from './dataframecell';
import { mirrorCell, mirrorParameters } from './mirrorcell';
import { loadedColumns } from './pinning';
import { noSqlSetup } from './setup';
import { sqlCell } from './sqlcell';
import { checkWriteColumns, neededKeyColumns } from './writecolumns';

export const noSqlGenerator: IGenerator = {
  optionsOffered,
  defaultOptions: request =>
    Object.fromEntries(
      cellOptionsOf({ ...request, options: {} }).flatMap(([name, value]) =>
        typeof value === 'string' ? [[name, value]] : []
      )
    ),
  checkOptions: validateGestureOptions,
  loadedColumns,
  parameters: request => (request.gesture === 'mirror' ? mirrorParameters(request) : []),
  neededColumns: request => ['id', ...neededKeyColumns(request)],
  checkColumns: checkWriteColumns,
  cell: request => {
    const isSql = request.language === 'sql' || request.gesture === 'table';
    const write = request.gesture === 'mirror' ? mirrorCell : isSql ? sqlCell : dataFrameCell;
    return write(request, new HostSyntax(hostLanguageOf(request)));
  },
  setup: noSqlSetup
};
