import type { Api } from '../apis';
import { mongoGenerator } from '../mongodb/gestures/generator';
import { cassandraGenerator } from './cassandra';
import type { IGenerator } from './generator';
import { noSqlGenerator } from './nosql';

const GENERATORS: Record<Api, IGenerator> = {
  cassandra: cassandraGenerator,
  mongodb: mongoGenerator,
  nosql: noSqlGenerator
};

export function generatorFor({ link }: { readonly link: { readonly api: Api } }): IGenerator {
  return GENERATORS[link.api];
}
