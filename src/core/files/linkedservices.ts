// The JSON files in which Synapse and Data Factory keep linked services.
import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError
} from 'jsonc-parser';

import { GesturesError } from '../common/errors';
import { isJsonObject, propertyOf, type IJsonObject, type JsonValue } from '../common/json';
import { nearest, quoted } from '../common/text';
import type { LinkDefinition } from '../contract/routes';
import { countLineEnds } from './text';

const APIS = new Map<string, LinkDefinition['api']>([
  ['CosmosDb', 'nosql'],
  ['CosmosDbMongoDbApi', 'mongodb']
]);

/** Where a REST reply, a template and a query result keep their lists. */
const LISTS = ['value', 'resources', 'Documents'];

export type IFoundLink = Omit<LinkDefinition, 'vaults'> & { readonly line: number };

interface ILinkFileContent {
  readonly links: IFoundLink[];
  /** The URLs of Key Vaults, by the names of their linked services. */
  readonly vaults: Record<string, string>;
  others: number;
}

/** Read one linked service, or a list of them. No message repeats the text, which has secrets. */
export function readLinkFile(file: string, text: string): ILinkFileContent {
  const lineAt = (offset: number) => 1 + countLineEnds(`${text.slice(0, offset)} `);
  const errors: ParseError[] = [];
  const root = parse(text, errors);
  if (!root || errors[0]) {
    const code = errors[0] ? printParseErrorCode(errors[0].error) : 'NestedTooDeeply';
    const cause = code.replace(/\B[A-Z]/g, ' $&').toLowerCase();
    const place = `${file}, line ${lineAt(errors[0]?.offset ?? 0)}`;
    throw new GesturesError('invalid', `${place}: this is not valid JSON (${cause}).`);
  }
  const content: ILinkFileContent = { links: [], vaults: {}, others: 0 };
  for (const node of entriesOf(root)) {
    const entry = getNodeValue(node) as JsonValue;
    const properties = objectAt(entry, 'properties') ?? entry;
    const type = textAt(properties, 'type')?.normalize('NFKC').trim() ?? '';
    // The Azure CLI prints these one level up.
    const typeProperties =
      objectAt(properties, 'typeProperties') ?? objectAt(entry, 'properties') ?? {};
    const name = nameOf(entry) ?? file.replace(/^.*[/\\]|\.\w+$/g, '');
    const known = nearest(type, APIS.keys(), 1);
    if (known && known.toLowerCase() !== type.toLowerCase()) {
      const place = `${file}, line ${lineAt(node.offset)}`;
      throw new GesturesError(
        'invalid',
        `${place}: there is no type ${quoted(type)}. Did you mean ${quoted(known)}?`
      );
    }
    const api = APIS.get(known ?? '');
    if (api) {
      const parameters = defaultsOf(objectAt(properties, 'parameters') ?? {});
      content.links.push({ name, api, typeProperties, parameters, line: lineAt(node.offset) });
      continue;
    }
    content.others++;
    if (type.toLowerCase() === 'azurekeyvault') {
      content.vaults[name] = textAt(typeProperties, 'baseUrl') ?? '';
    }
  }
  return content;
}

function parse(text: string, errors: ParseError[]): Node | undefined {
  try {
    return parseTree(text, errors, { allowTrailingComma: true });
  } catch {
    return undefined;
  }
}

function entriesOf(root: Node): Node[] {
  const lists = [root, ...LISTS.map(name => findNodeAtLocation(root, [name]))];
  return lists.find(node => node?.type === 'array')?.children ?? [root];
}

/** A template's name is `[concat(parameters('factoryName'), '/NAME')]`. */
function nameOf(entry: JsonValue): string | undefined {
  const name = textAt(entry, 'name')?.trim();
  return name === '' ? undefined : name?.replace(/^\[concat\(.*'\/(.+)'\)\]$/, '$1');
}

function defaultsOf(parameters: IJsonObject): Record<string, string> {
  return Object.fromEntries(
    Object.entries(parameters).flatMap(([name, parameter]) => {
      const value = propertyOf(parameter, 'defaultValue');
      return typeof value === 'number' || (typeof value === 'string' && value !== '')
        ? [[name, String(value)]]
        : [];
    })
  );
}

function objectAt(value: JsonValue, name: string): IJsonObject | undefined {
  const member = propertyOf(value, name);
  return isJsonObject(member) ? member : undefined;
}

function textAt(value: JsonValue, name: string): string | undefined {
  const member = propertyOf(value, name);
  return typeof member === 'string' ? member : undefined;
}
