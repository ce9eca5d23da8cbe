import type { Registry } from 'prom-client';
import { z } from 'zod';
import { jobSchema, readJobs } from '../../store/jobs/jobs.js';
import type { App } from '../app-type.js';
import { CHECK_NAMES, checkHealth } from '../../service/health/checks.js';
import { CHECK_STATUSES } from '../../service/health/finding.js';
import { pageSize } from '../schemas/fields.js';
import { itemSummary } from '../schemas/items.js';
import type { Service } from '../../service/service.js';
import { metricsOfAllWorkers } from '../workers/metrics.js';

const tags = ['health'];
const alive = z.object({ status: z.literal('alive') }).meta({ id: 'Alive', description: 'The process runs' });
const ready = z
  .object({ status: z.literal('ready'), modelVersion: z.int().nullable() })
  .meta({ id: 'Ready', description: 'Every route can be served, with or without a model' });

const finding = z
  .object({
    check: z.enum(CHECK_NAMES),
    status: z.enum(CHECK_STATUSES),
    title: z.string(),
    detail: z.string().optional(),
    remedy: z.string().optional().describe('Unless the status is `ok`. Names of settings stand in backticks'),
    items: z.array(itemSummary).describe('Some of the items concerned'),
  })
  .meta({ id: 'Finding' });
const health = z
  .object({ findings: z.array(finding) })
  .meta({ id: 'Health', description: 'Every check, the gravest first' });

const jobList = z
  .object({ jobs: z.array(jobSchema.meta({ id: 'Job' })) })
  .meta({ id: 'JobList', description: 'Newest first' });

export function healthRoutes(app: App, service: Service, registry: Registry): void {
  const readMetrics = metricsOfAllWorkers(registry);

  app.get(
    '/healthz',
    {
      config: { access: 'anyone' },
      schema: { tags, operationId: 'checkAlive', summary: 'Is the process alive?', response: { 200: alive } },
    },
    () => ({ status: 'alive' as const }),
  );

  app.get(
    '/readyz',
    {
      config: {
        access: 'anyone',
        problems: { 503: 'Postgres cannot be read or written; lists of items are still served' },
      },
      schema: { tags, operationId: 'checkReady', summary: 'Can it serve?', response: { 200: ready } },
    },
    async () => {
      await service.requireReady();
      return { status: 'ready' as const, modelVersion: service.model.version };
    },
  );

  app.get(
    '/v1/admin/health',
    {
      schema: {
        tags,
        operationId: 'checkHealth',
        summary: "What is wrong with the shop's data, model or keys, and the remedy",
        description:
          'It reads only the newest events, orders and items, so it is quick in a shop of any size. It asks a connected shop about its webhooks.',
        response: { 200: health },
      },
    },
    async () => ({
      findings: (await checkHealth(service)).map(({ items = [], ...rest }) => ({
        ...rest,
        items: items.flatMap((key) => service.catalogue.get(key) ?? []),
      })),
    }),
  );

  app.get(
    '/v1/admin/jobs',
    {
      schema: {
        tags,
        operationId: 'listJobs',
        summary: 'Recent background work of every server and command, with its progress and result',
        querystring: z.object({
          kind: z
            .string()
            .regex(/^[a-z-]+$/)
            .optional(),
          limit: pageSize(20),
        }),
        response: { 200: jobList },
      },
    },
    async ({ query }) => jobList.parse({ jobs: await readJobs(service.reads.pool, query) }),
  );

  app.get(
    '/metrics',
    {
      schema: {
        tags,
        operationId: 'readMetrics',
        summary: 'Metrics for Prometheus',
        response: { 200: { description: 'The text format', content: { 'text/plain': { schema: z.string() } } } },
      },
    },
    async (_request, reply) => reply.type(registry.contentType).send(await readMetrics()),
  );
}
