import fs from 'node:fs';
import path from 'node:path';

import * as z from 'zod';

import { GesturesError } from '../../core/common/errors';
import { resourceNameProblem } from '../../core/common/itemrules';
import { compareNames, didYouMean, quoted } from '../../core/common/text';
import { describeNeeds } from '../../core/contract/links';
import type { LinkSummary } from '../../core/contract/routes';
import { linkNeeds } from '../../core/contract/signin';
import { readIfPresent, writePrivateFile } from '../common/files';
import { account, summarizeSignIn } from './account';

const FORMAT_VERSION = 1;

const link = account.extend({
  name: z.string(),
  database: z.string(),
  readOnly: z.boolean(),
  privateEndpoint: z.literal(true).optional(),
  needs: linkNeeds.optional()
});

const linkFile = z.object({ version: z.literal(FORMAT_VERSION), links: z.array(link) });

export type Link = z.infer<typeof link>;

/** A linked service without its secret. */
export function summarize(link: Link): LinkSummary {
  const { name, api, endpoint, isPlainServer, database, readOnly, privateEndpoint, needs } = link;
  const signIn = summarizeSignIn(link.signIn);
  return { name, api, endpoint, isPlainServer, database, readOnly, signIn, privateEndpoint, needs };
}

/** Throw if the linked service was imported without something that it needs. */
export function checkComplete({ name, needs = {} }: Pick<Link, 'name' | 'needs'>): void {
  const lacking = describeNeeds(needs);
  if (lacking !== '') {
    throw new GesturesError(
      'unauthorized',
      `The linked service ${quoted(name)} still needs ${lacking}. Edit it in the Cosmos DB panel, or with \`cosmos-gestures link edit\`.`
    );
  }
}

/**
 * The linked services of a home folder.
 *
 * Only the service writes the file, and each change is one synchronous step, so none is lost.
 */
export class SavedLinks {
  constructor(home: string) {
    this._file = path.join(home, 'links.json');
  }

  /** Whether nothing was ever stored in this home. */
  get isNew(): boolean {
    return !fs.existsSync(this._file);
  }

  list(): Link[] {
    const text = readIfPresent(this._file);
    const links = text === undefined ? [] : this._parse(text);
    return links.sort((a, b) => compareNames(a.name, b.name));
  }

  get(name: string): Link {
    const links = this.list();
    const found = links.find(candidate => candidate.name === name);
    if (!found) {
      const names = links.map(candidate => candidate.name);
      const advice =
        didYouMean(name, names) ||
        ' Add it in the Cosmos DB panel, or with `cosmos-gestures link add`.';
      throw new GesturesError('not-found', `There is no linked service ${quoted(name)}.${advice}`);
    }
    return found;
  }

  add(added: Link): void {
    this._saveWith(this.list(), added);
  }

  replace(name: string, replacement: Link): void {
    this._saveWith(this._without(name), replacement);
  }

  remove(name: string): void {
    this._save(this._without(name));
  }

  private _without(name: string): Link[] {
    const removed = this.get(name);
    return this.list().filter(other => other.name !== removed.name);
  }

  private _saveWith(others: Link[], added: Link): void {
    const { name, database } = added;
    if (/(?:AccountKey|AccountEndpoint|Password)=|:\/\/.*@/i.test(name + database)) {
      throw new GesturesError('invalid', 'A connection string was given in place of a name.');
    }
    if (name !== name.trim() || /\p{Cc}/u.test(name) || name.length > 255) {
      throw new GesturesError(
        'invalid',
        `${quoted(name)} cannot name a linked service: use one line of at most 255 characters, with no space at either end.`
      );
    }
    const problem = resourceNameProblem(database);
    if (problem) {
      throw new GesturesError('invalid', `${quoted(database)} cannot name a database: ${problem}.`);
    }
    if (others.some(other => other.name === name)) {
      throw new GesturesError(
        'conflict',
        `There is a linked service ${quoted(name)} already. Choose another name, or remove it first.`
      );
    }
    this._save([...others, added]);
  }

  private _save(links: Link[]): void {
    writePrivateFile(this._file, JSON.stringify({ version: FORMAT_VERSION, links }, undefined, 2));
  }

  private _parse(text: string): Link[] {
    let content: unknown;
    try {
      content = JSON.parse(text);
      return linkFile.parse(content).links;
    } catch {
      // The parser's own message is left out, because it can quote a key.
      const isNewer = z
        .object({ version: z.number().gt(FORMAT_VERSION) })
        .safeParse(content).success;
      throw new GesturesError(
        'internal',
        isNewer
          ? `${this._file} was written by a newer Cosmos Gestures. Upgrade this one.`
          : `${this._file} is damaged, and was left as it is. Repair it, or move it away to start again.`
      );
    }
  }

  private readonly _file: string;
}
