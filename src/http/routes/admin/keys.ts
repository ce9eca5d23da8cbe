import { z } from 'zod';
import { createKey, listKeys, revokeKey } from '../../../store/access/keys.js';
import type { App } from '../../app-type.js';
import { notFound } from '../../../service/problem.js';
import { noContent, urlId } from '../../schemas/fields.js';
import { issuedKey, keyRecord, newKey } from '../../schemas/keys.js';
import type { Service } from '../../../service/service.js';

const tags = ['keys'];
const keyList = z.object({ keys: z.array(keyRecord) }).meta({ id: 'KeyList', description: 'Oldest first' });

export function keyRoutes(app: App, service: Service): void {
  app.post(
    '/v1/admin/keys',
    { schema: { tags, operationId: 'createKey', summary: 'Make a key', body: newKey, response: { 201: issuedKey } } },
    async ({ body }, reply) => {
      const key = await createKey(service.db, body);
      await service.keys.refresh();
      return reply.code(201).header('cache-control', 'no-store').send(key);
    },
  );

  app.get(
    '/v1/admin/keys',
    {
      schema: {
        tags,
        operationId: 'listKeys',
        summary: 'The stored keys',
        description: 'Keys given in the environment are not stored, and so not listed.',
        response: { 200: keyList },
      },
    },
    async () => ({ keys: await listKeys(service.reads) }),
  );

  app.delete(
    '/v1/admin/keys/:id',
    {
      config: { problems: { 404: 'There is no such key' } },
      schema: {
        tags,
        operationId: 'revokeKey',
        summary: 'Revoke a key',
        params: z.object({ id: urlId.describe('From the list of keys') }),
        response: { 204: noContent },
      },
    },
    async ({ params }, reply) => {
      if (!(await revokeKey(service.db, params.id))) throw notFound('key', params.id);
      await service.keys.refresh();
      return reply.code(204).send(null);
    },
  );
}
