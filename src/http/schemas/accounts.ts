import { z } from 'zod';
import { LONGEST_PASSWORD, SHORTEST_PASSWORD } from '../../access/passwords.js';
import { ACCOUNT_ROLES } from '../../store/access/accounts.js';
import { text } from './fields.js';

export const email = text(254)
  .trim()
  .toLowerCase()
  .regex(/^[^\s@]+@[^\s@]+$/, 'must be an e-mail address');
export const givenPassword = z.string().max(LONGEST_PASSWORD, `must be at most ${LONGEST_PASSWORD} characters`);
export const newPassword = givenPassword.min(SHORTEST_PASSWORD, `must be at least ${SHORTEST_PASSWORD} characters`);
export const role = z
  .enum(ACCOUNT_ROLES)
  .describe('An `owner` may do all that an admin key may. An `editor` steers the rows and reads reports');

export const account = z
  .object({ id: z.string(), email: z.string(), role, createdAt: z.iso.datetime() })
  .meta({ id: 'Account', description: 'The account' });
