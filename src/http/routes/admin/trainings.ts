import { z } from 'zod';
import { JobInProgress } from '../../../jobs/job.js';
import { trainingSchema, type Training } from '../../../store/models/training-records.js';
import { cancelTraining, getTraining, listTrainings } from '../../../store/models/trainings.js';
import { trainingOverridesSchema, withOverrides } from '../../../training/settings.js';
import { startTraining } from '../../../training/trainer.js';
import type { App } from '../../app-type.js';
import { notFound, Problem } from '../../../service/problem.js';
import { pageSize, serial } from '../../schemas/fields.js';
import type { Service } from '../../../service/service.js';

const tags = ['training'];
const params = z.object({ id: serial });
const UNKNOWN = 'There is no such training';

const training = trainingSchema.meta({ id: 'Training', description: 'The run' });
const overrides = trainingOverridesSchema.meta({ id: 'TrainingSettings', example: {} });
const started = trainingSchema
  .pick({ id: true, status: true })
  .meta({ id: 'StartedTraining', description: 'It has begun' });
const trainingList = z
  .object({
    trainings: z.array(training),
    nextAt: z.iso.datetime().nullable().describe('The next scheduled run; null where this server runs no schedule'),
  })
  .meta({ id: 'TrainingList', description: 'Newest first' });

export function trainingRoutes(app: App, service: Service): void {
  /** Whoever reads that a run succeeded gets its model in the next list from this server. */
  async function serveResultOf(run: Training | undefined): Promise<void> {
    if (run?.status === 'succeeded') await service.model.refresh();
  }

  app.post(
    '/v1/admin/trainings',
    {
      config: { problems: { 409: 'A run is in progress, or this server only serves' } },
      schema: {
        tags,
        operationId: 'startTraining',
        summary: 'Train now',
        description: 'Settings that are left out come from the environment or from self-tuning. No body is needed.',
        body: overrides.nullish(),
        response: { 202: started },
      },
    },
    async ({ body }, reply) => {
      service.requireDatabase();
      if (service.settings.serveOnly) {
        const remedy = 'Ask one without ALSOBOUGHT_SERVE_ONLY, or run `alsobought train`.';
        throw new Problem(409, 'serve_only', `This server does not train. ${remedy}`);
      }
      const options = {
        ...service.jobs.options('api'),
        settings: withOverrides(service.settings.training, body ?? {}),
      };
      const { id } = await startTraining(service.longWork, options).catch((error: unknown) => {
        throw error instanceof JobInProgress
          ? new Problem(409, error.code, error.message, { trainingId: error.id })
          : error;
      });
      return reply.code(202).header('location', `/v1/admin/trainings/${id}`).send({ id, status: 'running' });
    },
  );

  app.get(
    '/v1/admin/trainings',
    {
      schema: {
        tags,
        operationId: 'listTrainings',
        summary: 'Recent runs',
        querystring: z.object({ limit: pageSize(50) }),
        response: { 200: trainingList },
      },
    },
    async ({ query }) => {
      const trainings = await listTrainings(service.reads, query.limit);
      await serveResultOf(trainings.at(0));
      return { trainings, nextAt: service.jobs.nextTimeOf('training')?.toISOString() ?? null };
    },
  );

  app.get(
    '/v1/admin/trainings/:id',
    {
      config: { problems: { 404: UNKNOWN } },
      schema: {
        tags,
        operationId: 'getTraining',
        summary: 'One run, with its progress',
        params,
        response: { 200: training },
      },
    },
    async ({ params: { id } }) => {
      const run = await getTraining(service.reads, id);
      if (!run) throw notFound('training', id);
      await serveResultOf(run);
      return run;
    },
  );

  app.delete(
    '/v1/admin/trainings/:id',
    {
      config: { problems: { 404: UNKNOWN, 409: 'The run has already ended' } },
      schema: { tags, operationId: 'cancelTraining', summary: 'Cancel a run', params, response: { 200: training } },
    },
    async ({ params: { id } }) => {
      const run = await cancelTraining(service.db, id);
      if (!run) throw notFound('training', id);
      return run;
    },
  );
}
