// The ways to sign in other than with a stored key, as clients choose and see them.
import * as z from 'zod';

export const ENTRA_METHODS = [
  'azure-cli',
  'device-code',
  'service-principal',
  'managed-identity'
] as const;
export type EntraMethod = (typeof ENTRA_METHODS)[number];

export const signInSummary = z.object({
  /** Absent only where an imported linked service has yet to be given one. */
  method: z.enum(ENTRA_METHODS).optional(),
  tenantId: z.string().optional(),
  clientId: z.string().optional(),
  /** The URL of a secret that holds the key. The method then signs in to its vault. */
  keyVaultSecret: z.string().optional()
});

export const signInChoice = signInSummary.extend({
  method: z.enum(ENTRA_METHODS),
  clientSecret: z.string().optional()
});

/** What an imported linked service lacks, each as words that follow "It still needs". */
export const linkNeeds = z.object({
  endpoint: z.string().optional(),
  database: z.string().optional(),
  signIn: z.string().optional()
});

export type SignInSummary = z.infer<typeof signInSummary>;
export type SignInChoice = z.infer<typeof signInChoice>;
export type LinkNeeds = z.infer<typeof linkNeeds>;
