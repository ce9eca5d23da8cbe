import { z } from 'zod';
import { hashPassword } from '../../../access/passwords.js';
import { notFound } from '../../../service/problem.js';
import type { Service } from '../../../service/service.js';
import { changeAccount, createAccount, deleteAccount, listAccounts } from '../../../store/access/accounts.js';
import type { App } from '../../app-type.js';
import { account, email, newPassword, role } from '../../schemas/accounts.js';
import { noContent, urlId } from '../../schemas/fields.js';

const tags = ['accounts'];
const params = z.object({ id: urlId.describe('From the list of accounts') });
const config = { problems: { 404: 'There is no such account', 409: 'It is the only owner' } };

const accountList = z.object({ accounts: z.array(account) }).meta({ id: 'AccountList', description: 'Oldest first' });
const newAccount = z.strictObject({ email, password: newPassword, role }).meta({ id: 'NewAccount' });
const accountChange = z.strictObject({ password: newPassword, role }).partial().meta({ id: 'AccountChange' });

export function accountRoutes(app: App, service: Service): void {
  app.get(
    '/v1/admin/accounts',
    { schema: { tags, operationId: 'listAccounts', summary: 'All accounts', response: { 200: accountList } } },
    async () => ({ accounts: await listAccounts(service.reads.pool) }),
  );

  app.post(
    '/v1/admin/accounts',
    {
      config: { problems: { 409: 'The address has an account already' } },
      schema: {
        tags,
        operationId: 'createAccount',
        summary: 'Make an account',
        body: newAccount,
        response: { 201: account },
      },
    },
    async ({ body: { password, ...rest } }, reply) => {
      const passwordHash = await hashPassword(password);
      return reply.code(201).send(await createAccount(service.db, { ...rest, passwordHash }));
    },
  );

  app.patch(
    '/v1/admin/accounts/:id',
    {
      config,
      schema: {
        tags,
        operationId: 'changeAccount',
        summary: "Change an account's role or password",
        description: "A new password ends the account's sessions.",
        params,
        body: accountChange,
        response: { 200: account },
      },
    },
    async ({ params: { id }, body: { role, password } }) => {
      const passwordHash = password && (await hashPassword(password));
      const changed = await changeAccount(service.db, id, { role, passwordHash });
      if (!changed) throw notFound('account', id);
      return changed;
    },
  );

  app.delete(
    '/v1/admin/accounts/:id',
    {
      config,
      schema: {
        tags,
        operationId: 'deleteAccount',
        summary: 'Remove an account, and end its sessions',
        params,
        response: { 204: noContent },
      },
    },
    async ({ params: { id } }, reply) => {
      if (!(await deleteAccount(service.db, id))) throw notFound('account', id);
      return reply.code(204).send(null);
    },
  );
}
