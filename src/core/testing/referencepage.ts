// The page docs/options.md, which a test keeps up to date.
import { APIS } from '../apis';
import { connectors } from '../apis/sparkcode';
import { CATALOGUE, OPTION_GROUPS } from '../catalogue';
import type { IOptionSpec, Operation } from '../catalogue/spec';
import { describeRelations, describeTargets, describeValues } from '../options/reference';

const USES: Record<Operation, string> = { read: 'reads', write: 'writes', changes: 'change feed' };

function describeUses({ formats, operations }: IOptionSpec): string {
  if (formats.length > 0 && formats.every(format => format === 'cosmos.olap')) {
    return '`cosmos.olap`';
  }
  return operations.length === 3 ? 'all' : operations.map(use => USES[use]).join(', ');
}

function row(spec: IOptionSpec): string {
  const meaning = [spec.help, ...describeRelations(spec)]
    .join(' ')
    .replace(/spark\.(cosmos|synapse|cassandra|mongodb)(\.\w+)+/g, '`$&`');
  const cells = [
    `\`${spec.name}\``,
    describeValues(spec),
    spec.default === undefined ? '' : `\`${spec.default}\``,
    describeTargets(spec),
    describeUses(spec),
    meaning
  ];
  return `| ${cells.map(cell => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

const INTRODUCTION = `# Connector options

<!-- Generated from src/core/catalogue. Update it with: npm run test:unit -- src/core/options -u -->

These are the ${CATALOGUE.length} options that cells can give to \`cosmos.oltp\`, \`cosmos.oltp.changeFeed\` and \`cosmos.olap\`.
The form, [the checks](checks.md), [the converter](convert.md) and the local runtime all work from this list.
The options of the connectors for [Cassandra](cassandra.md) and [MongoDB](mongodb.md) follow them.

Every read and write names a container, and either a linked service or an endpoint, a database and a way to sign in.
Values are strings. Microsoft's connector takes names and choices in any letter case, while Synapse's guide asks for the case shown here.

The list follows the source of Microsoft's connector (\`CosmosConfig.scala\` in \`azure-cosmos-spark_3\`) and Synapse's guides.
It was not tried against Azure. An older connector refuses the options that came after it.`;

/** The reference page, in Markdown. */
export function referencePage(): string {
  const others = connectors.all.flatMap(({ api, groups }) =>
    groups.map(group => ({ ...group, title: `${APIS[api].label}: ${group.title}` }))
  );
  const sections = [...OPTION_GROUPS, ...others].map(({ title, options }) =>
    [
      `## ${title}\n`,
      '| Option | Values | Default | Targets | Used by | Meaning |',
      '| --- | --- | --- | --- | --- | --- |',
      ...options.map(row)
    ].join('\n')
  );
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
