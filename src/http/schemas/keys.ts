import { z } from 'zod';
import { DEFAULT_RATE_LIMIT, ROLES, type NewKey } from '../../store/access/keys.js';
import { Limits } from '../limits.js';
import { listOf, name } from './fields.js';

function isOrigin(text: string): boolean {
  if (!URL.canParse(text) || text.includes('*')) return false;
  const { protocol, origin, href } = new URL(text);
  return /^https?:$/.test(protocol) && href === `${origin}/`;
}

/** Gives it as a browser sends it. */
const origin = name
  .refine(isOrigin, 'must be an origin such as https://shop.example, without a path or a wildcard')
  .transform((text) => new URL(text).origin);

export const newKey = z
  .strictObject({
    role: z.enum(ROLES),
    name: name.optional().describe('What the key is for'),
    origins: listOf(origin, Limits.names).optional().describe('For a public key: the sites that may use it'),
    rateLimit: z
      .int()
      .min(1)
      .max(1_000_000)
      .optional()
      .describe(`For a public key: requests a minute from one address; ${DEFAULT_RATE_LIMIT} unless given`),
  })
  .superRefine(({ role, origins = [], rateLimit }, context) => {
    const refuse = (field: string, message: string): void => {
      context.addIssue({ code: 'custom', path: [field], message });
    };
    if (role === 'public' && origins.length === 0) refuse('origins', 'must list the sites that may use a public key');
    if (role !== 'public' && origins.length > 0) refuse('origins', 'are only for public keys');
    if (role !== 'public' && rateLimit !== undefined) refuse('rateLimit', 'is only for public keys');
  })
  .transform(({ role, name = role, origins = [], rateLimit = DEFAULT_RATE_LIMIT }): NewKey => {
    return { role, name, origins, rateLimit: role === 'public' ? rateLimit : null };
  })
  .meta({ id: 'NewKey', example: { role: 'public', name: 'product pages', origins: ['https://shop.example'] } });

export const keyRecord = z
  .object({
    id: z.string(),
    role: z.enum(ROLES),
    name: z.string(),
    prefix: z.string().describe("The key's first characters"),
    origins: z.array(z.string()),
    rateLimit: z.int().nullable(),
    createdAt: z.iso.datetime(),
    revokedAt: z.iso.datetime().nullable(),
  })
  .meta({ id: 'Key' });

export const issuedKey = keyRecord
  .extend({ key: z.string().describe('Shown this once') })
  .meta({ id: 'IssuedKey', description: 'The new key' });
