import { primaryKeyOf } from '../../cassandra/cql';
import type { IGenerator } from '../generator';
import { hostLanguageOf } from '../layout';
import { HostSyntax } from '../syntax';
import { checkColumns } from './columns';
import { hostCell } from './hostcell';
import { checkOptions, defaultOptions, optionsOffered } from './options';
import { parametersOf } from './parameters';
import { cassandraSetup } from './setup';
import { sqlCell } from './sqlcell';

export const cassandraGenerator: IGenerator = {
  optionsOffered,
  defaultOptions,
  checkOptions,
  parameters: parametersOf,
  neededColumns: ({ container }) => primaryKeyOf(container.columns),
  checkColumns,
  cell: request => {
    const write = request.language === 'sql' || request.gesture === 'table' ? sqlCell : hostCell;
    return write(request, new HostSyntax(hostLanguageOf(request)));
  },
  setup: cassandraSetup
};
