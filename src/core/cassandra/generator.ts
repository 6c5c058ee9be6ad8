import { HostSyntax } from '../code/syntax';
import type { IGenerator } from '../gestures/generator';
import { hostLanguageOf } from '../gestures/layout';
import { checkColumns } from './columns';
import { primaryKeyOf } from './cql';
import { hostCell } from './hostcell';
import { loadedColumns } from './loaded';
import { checkOptions, defaultOptions, optionsOffered } from './options';
import { parametersOf } from './parameters';
import { cassandraSetup } from './setup';
import { sqlCell } from './sqlcell';

export const cassandraGenerator: IGenerator = {
  optionsOffered,
  defaultOptions,
  checkOptions,
  parameters: parametersOf,
  loadedColumns,
  neededColumns: ({ container }) => primaryKeyOf(container.columns),
  checkColumns,
  cell: request => {
    const write = request.language === 'sql' || request.gesture === 'table' ? sqlCell : hostCell;
    return write(request, new HostSyntax(hostLanguageOf(request)));
  },
  setup: cassandraSetup
};
