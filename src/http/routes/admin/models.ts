import { z } from 'zod';
import { activateModel, activeVersion, listModels } from '../../../store/models/models.js';
import { modelSchema } from '../../../store/models/training-records.js';
import type { App } from '../../app-type.js';
import { notFound, Problem } from '../../../service/problem.js';
import { serial } from '../../schemas/fields.js';
import type { Service } from '../../../service/service.js';

const tags = ['training'];
const model = modelSchema.meta({ id: 'Model', description: 'The model' });
const modelList = z
  .object({
    models: z.array(model),
    serving: z.int().nullable().describe('What this server answers from: the active version, unless that is damaged'),
  })
  .meta({ id: 'ModelList', description: 'Newest first' });

export function modelRoutes(app: App, service: Service): void {
  app.get(
    '/v1/admin/models',
    { schema: { tags, operationId: 'listModels', summary: 'The stored versions', response: { 200: modelList } } },
    async () => ({ models: await listModels(service.reads), serving: service.model.version }),
  );

  app.post(
    '/v1/admin/models/:version/activate',
    {
      config: { problems: { 404: 'There is no such version, or no longer', 409: 'The stored version is damaged' } },
      schema: {
        tags,
        operationId: 'activateModel',
        summary: 'Roll back, or let a rejected version through',
        description: 'This server answers from it before it replies; the others follow as soon as they have loaded it.',
        params: z.object({ version: serial }),
        response: { 200: model },
      },
    },
    async ({ params: { version } }) => {
      const before = await activeVersion(service.db);
      const activated = await activateModel(service.db, version);
      if (!activated) throw notFound('model', version);
      await service.model.refresh();
      const { refusal } = service.model;
      if (refusal?.version !== version) return activated;
      if (before !== null) await activateModel(service.db, before);
      await service.model.refresh();
      throw new Problem(409, refusal.error.code, refusal.error.message);
    },
  );
}
