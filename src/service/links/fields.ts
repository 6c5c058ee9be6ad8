// The properties in a linked service's file, whose values may be elsewhere.
import * as z from 'zod';

import { quoted } from '../../core/common/text';
import { parseVaultSecret } from '../../core/contract/links';
import type { LinkDefinition } from '../../core/contract/routes';
import type { LinkNeeds, SignInSummary } from '../../core/contract/signin';
import type { Account } from './account';

const wrapped = z.object({ type: z.string(), value: z.string() });
const inVault = z.object({
  store: z.object({ referenceName: z.string() }),
  secretName: z.union([z.string(), wrapped.transform(({ value }) => value)]),
  secretVersion: z.string().nullish()
});

const PARAMETER = /@\{\s*linkedService\(\)\.(\w+)\s*\}|^@linkedService\(\)\.(\w+)$/g;
/** Data Factory's expressions, and those of a Resource Manager template. */
const EXPRESSION = /@\{|^@\w+\(|^\[\w+\(/;
const MASKED = /^\*+$/;

/** A property's text, or else where it is, as words that follow "which". */
export type Field = { text: string } | { text?: undefined; where: string; vaultSecret?: string };

export const ABSENT: Field = { where: 'the file does not hold' };

export type Draft = Account & { database: Field; needs: LinkNeeds };
export type SignInDraft = Pick<Account, 'signIn'> & { need?: string };

/** A property of its own goes before a part of the connection string. */
export function either(own: Field, inString: Field): Field {
  return own === ABSENT ? inString : resolved(own);
}

export function lacking(need: string, hint: SignInSummary = {}): Required<SignInDraft> {
  return { signIn: { kind: 'missing', hint }, need };
}

export function fieldOf(value: unknown, { parameters, vaults }: LinkDefinition): Field {
  const fill = (text: string): string =>
    text.replace(
      PARAMETER,
      (whole, inner?: string, bare?: string) => parameters[inner ?? bare ?? ''] ?? whole
    );
  const secret = inVault.safeParse(value).data;
  if (secret) {
    const { store, secretName, secretVersion } = secret;
    const path = ['secrets', fill(secretName), secretVersion].filter(Boolean).join('/');
    const url = `${vaults[store.referenceName]?.replace(/\/$/, '') ?? ''}/${path}`;
    return parseVaultSecret(url)
      ? { where: `is in the Key Vault secret ${url}`, vaultSecret: url }
      : {
          where: `is in the secret ${quoted(fill(secretName))} of the Key Vault ${quoted(store.referenceName)}`
        };
  }
  const text = typeof value === 'string' ? value : wrapped.safeParse(value).data?.value;
  return text?.trim() ? { text: fill(text.trim()) } : ABSENT;
}

/** The field, unless its text only stands for the real one. No part of it is repeated. */
export function resolved(field: Field): Field {
  const { text = '' } = field;
  if (MASKED.test(text)) {
    return { where: 'is masked in the file' };
  }
  const [, parameter] = /(?:linkedService\(\)\.|parameters\(')(\w+)/.exec(text) ?? [];
  const source = parameter ? `the parameter ${parameter}` : 'an expression';
  return EXPRESSION.test(text) ? { where: `comes from ${source}` } : field;
}
