import { ACCOUNT_OPTIONS } from './account';
import { CHANGE_FEED_OPTIONS } from './changefeed';
import { CONNECTION_OPTIONS } from './connection';
import { DIAGNOSTICS_OPTIONS } from './diagnostics';
import { STORE_OPTIONS } from './olap';
import { READ_OPTIONS } from './read';
import type { IOptionContext, IOptionSpec } from './spec';
import { THROUGHPUT_OPTIONS } from './throughput';
import { WRITE_OPTIONS } from './write';

/** The catalogue in the groups that the form and the reference page show. */
export const OPTION_GROUPS: readonly { title: string; options: readonly IOptionSpec[] }[] = [
  { title: 'Reading', options: READ_OPTIONS },
  { title: 'Writing', options: WRITE_OPTIONS },
  { title: 'Change feed', options: CHANGE_FEED_OPTIONS },
  { title: 'Analytical store', options: STORE_OPTIONS },
  { title: 'Account', options: ACCOUNT_OPTIONS },
  { title: 'Connection', options: CONNECTION_OPTIONS },
  { title: 'Throughput control', options: THROUGHPUT_OPTIONS },
  { title: 'Diagnostics', options: DIAGNOSTICS_OPTIONS }
];

export const CATALOGUE: readonly IOptionSpec[] = OPTION_GROUPS.flatMap(group => group.options);

const byLowerCaseName = new Map(CATALOGUE.map(spec => [spec.name.toLowerCase(), spec]));

/** The option of this name, in any letter case. */
export function findOption(name: string): IOptionSpec | undefined {
  return byLowerCaseName.get(name.toLowerCase());
}

export function appliesTo(spec: IOptionSpec, context: IOptionContext): boolean {
  return (
    spec.targets.includes(context.target) &&
    spec.formats.includes(context.format) &&
    spec.operations.includes(context.operation)
  );
}
