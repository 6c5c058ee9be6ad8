import type { Api } from '../apis';
import { cassandraGenerator } from './cassandra/generator';
import type { IGenerator } from './generator';
import { mongoGenerator } from './mongodb/generator';
import { noSqlGenerator } from './nosql';

const GENERATORS: Record<Api, IGenerator> = {
  cassandra: cassandraGenerator,
  mongodb: mongoGenerator,
  nosql: noSqlGenerator
};

export function generatorFor({ link }: { readonly link: { readonly api: Api } }): IGenerator {
  return GENERATORS[link.api];
}
