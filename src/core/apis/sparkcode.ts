// How each API's cells are written and checked, and what it asks of a file to import.
import { cassandraConnector } from '../cassandra/connector';
import { cassandraGenerator } from '../cassandra/generator';
import { checkRows } from '../cassandra/importcheck';
import { cassandraAccountRule, helperImportRule } from '../cassandra/rules';
import type { Api } from '../contract/apinames';
import type { IGenerator } from '../gestures/generator';
import { mongoConnector } from '../mongodb/connector';
import { mongoGenerator } from '../mongodb/generator';
import { checkDocuments } from '../mongodb/importcheck';
import { mongoRule } from '../mongodb/rules';
import { noSqlGenerator } from '../nosql/generator';
import { checkItems } from '../nosql/importcheck';
import { Connectors, type IConnector } from '../rules/connector';
import type { Rule } from '../rules/subject';

interface IApiCode {
  readonly generator: IGenerator;
  /** Its Spark connector, unless that is `cosmos.oltp`. */
  readonly connector?: IConnector;
  /** Its own rules, which run at every edit. */
  readonly rules: readonly Rule[];
  /** Throws unless every item can be stored, and returns how many there are. */
  readonly checkImport: typeof checkItems;
}

export const API_CODE: Readonly<Record<Api, IApiCode>> = {
  nosql: { generator: noSqlGenerator, rules: [], checkImport: checkItems },
  cassandra: {
    generator: cassandraGenerator,
    connector: cassandraConnector,
    rules: [cassandraAccountRule, helperImportRule],
    checkImport: checkRows
  },
  mongodb: {
    generator: mongoGenerator,
    connector: mongoConnector,
    rules: [mongoRule],
    checkImport: checkDocuments
  }
};

export const connectors = new Connectors(
  Object.values(API_CODE).flatMap(({ connector }) => connector ?? [])
);

export function generatorFor({ link }: { readonly link: { readonly api: Api } }): IGenerator {
  return API_CODE[link.api].generator;
}
