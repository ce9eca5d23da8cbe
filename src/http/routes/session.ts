/** Claiming a new server, and signing in and out. These need no key. */
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { addressOf } from '../../access/address.js';
import { hashPassword, isPassword } from '../../access/passwords.js';
import { invalid, Problem } from '../../service/problem.js';
import type { Service } from '../../service/service.js';
import {
  type Account,
  changeAccount,
  createFirstOwner,
  findAccount,
  hasAccounts,
} from '../../store/access/accounts.js';
import { isCode } from '../../store/access/one-time-codes.js';
import { accountOfSession, beginSession, endSession } from '../../store/access/sessions.js';
import { admitAttempt, forgiveAttempt } from '../../store/access/sign-in-attempts.js';
import type { App } from '../app-type.js';
import { refuseOtherSites, sessionTokenOf, setSessionCookie } from '../guards/session.js';
import { Limits } from '../limits.js';
import { account, email, givenPassword, newPassword } from '../schemas/accounts.js';
import { noContent, text } from '../schemas/fields.js';

const tags = ['accounts'];

const session = z
  .object({
    account: account.nullable().describe('Null where nobody is signed in'),
    claimed: z.boolean().describe('Whether the server has any account'),
  })
  .meta({ id: 'Session', description: 'Who is signed in' });

const wrongPassword = (): Problem => new Problem(401, 'wrong_password', 'The e-mail address or the password is wrong.');

const open = (problems: Record<number, string> = {}) => ({
  bodyLimit: Limits.publicBodyBytes,
  config: {
    access: 'anyone' as const,
    signed: true,
    problems: { 400: 'The request is not valid', 403: 'It comes from another site', ...problems },
  },
  async preValidation(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    reply.header('cache-control', 'no-store');
    refuseOtherSites(request);
  },
});

const GUESSING = { 401: 'The password is wrong', 429: 'There were too many wrong attempts; see `Retry-After`' };

export function sessionRoutes(app: App, service: Service): void {
  async function signedIn(request: FastifyRequest): Promise<Account | undefined> {
    const token = sessionTokenOf(request);
    return token ? accountOfSession(service.reads, token) : undefined;
  }

  /** The account, if the password is its own. */
  async function check(reply: FastifyReply, email: string, password: string): ReturnType<typeof findAccount> {
    const attempt = { email, address: addressOf(reply.request) };
    const seconds = await admitAttempt(service.db, attempt);
    if (seconds > 0) {
      const wait = seconds > 90 ? `${Math.ceil(seconds / 60)} minutes` : `${seconds} seconds`;
      reply.header('retry-after', seconds);
      throw new Problem(429, 'rate_limited', `There were too many wrong attempts. Try again in ${wait}.`);
    }
    const found = await findAccount(service.reads, email);
    if (!(await isPassword(password, found?.passwordHash))) return undefined;
    await forgiveAttempt(service.db, attempt);
    return found;
  }

  async function signIn(reply: FastifyReply, account: Account, passwordHash: string): Promise<z.infer<typeof session>> {
    const token = await beginSession(service.db, account.id, passwordHash);
    if (!token) throw wrongPassword();
    setSessionCookie(reply, token);
    return { account, claimed: true };
  }

  app.post(
    '/v1/setup',
    {
      ...open({ 403: 'The code is wrong, or the request comes from another site', 409: 'There is an account already' }),
      schema: {
        tags,
        operationId: 'claimServer',
        summary: 'Make the first owner, and sign them in',
        description: 'While there is no account, `alsobought serve` prints a link that ends in the code.',
        body: z.strictObject({ code: text(200), email, password: newPassword }).meta({ id: 'FirstOwner' }),
        response: { 201: session },
      },
    },
    async ({ body: { code, email, password } }, reply) => {
      // A wrong code costs no hashing.
      const passwordHash = (await isCode(service.reads.pool, 'setup', code)) && (await hashPassword(password));
      const owner = passwordHash && (await createFirstOwner(service.db, code, { email, passwordHash }));
      if (passwordHash && owner) return reply.code(201).send(await signIn(reply, owner, passwordHash));
      if (await hasAccounts(service.reads.pool)) {
        throw new Problem(409, 'already_set_up', 'This server has its owner already. Sign in.');
      }
      throw new Problem(
        403,
        'invalid_setup_code',
        'This link is wrong or has expired. Each start of the server prints a new one.',
      );
    },
  );

  app.get(
    '/v1/session',
    { ...open(), schema: { tags, operationId: 'getSession', summary: 'Who is signed in', response: { 200: session } } },
    async (request) => ({ account: (await signedIn(request)) ?? null, claimed: await hasAccounts(service.reads.pool) }),
  );

  app.post(
    '/v1/session',
    {
      ...open(GUESSING),
      schema: {
        tags,
        operationId: 'signIn',
        summary: 'Sign in',
        description: "Sets a cookie that stands in for a key, in requests from the server's own pages.",
        body: z.strictObject({ email, password: givenPassword }).meta({ id: 'Credentials' }),
        response: { 200: session },
      },
    },
    async ({ body }, reply) => {
      const found = await check(reply, body.email, body.password);
      if (!found) throw wrongPassword();
      const { passwordHash, ...known } = found;
      return signIn(reply, known, passwordHash);
    },
  );

  app.patch(
    '/v1/session',
    {
      ...open({ ...GUESSING, 401: 'Nobody is signed in' }),
      schema: {
        tags,
        operationId: 'changePassword',
        summary: 'Change your own password, and end your other sessions',
        body: z.strictObject({ password: givenPassword, newPassword }).meta({ id: 'PasswordChange' }),
        response: { 200: session },
      },
    },
    async (request, reply) => {
      const own = await signedIn(request);
      if (!own) throw new Problem(401, 'unauthorized', 'The session has ended. Sign in again.');
      if (!(await check(reply, own.email, request.body.password))) {
        throw invalid([{ path: 'password', detail: 'is not your password' }]);
      }
      const passwordHash = await hashPassword(request.body.newPassword);
      await changeAccount(service.db, own.id, { passwordHash });
      return signIn(reply, own, passwordHash);
    },
  );

  app.delete(
    '/v1/session',
    { ...open(), schema: { tags, operationId: 'signOut', summary: 'Sign out', response: { 204: noContent } } },
    async (request, reply) => {
      const token = sessionTokenOf(request);
      if (token) await endSession(service.db, token);
      setSessionCookie(reply);
      return reply.code(204).send(null);
    },
  );
}
