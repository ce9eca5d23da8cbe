import { z } from 'zod';
import { deleteDefinition, putDefinition, tagOf } from '../../../store/merchandising/definitions.js';
import { placementInExperiment } from '../../../store/merchandising/experiments.js';
import type { App } from '../../app-type.js';
import { checkedFilter } from '../../filters.js';
import { notFound } from '../../../service/problem.js';
import { noContent } from '../../schemas/fields.js';
import { nameParams, newPlacement, placement, preconditions, STALE } from '../../schemas/merchandising.js';
import type { Service } from '../../../service/service.js';

const tags = ['merchandising'];
const params = nameParams('step-up');
const config = { problems: { 404: 'There is no such placement' } };
const placementList = z
  .object({ placements: z.array(placement) })
  .meta({ id: 'PlacementList', description: 'By name' });

export function placementRoutes(app: App, service: Service): void {
  const { merchandising } = service;

  app.put(
    '/v1/admin/placements/:name',
    {
      config: { problems: STALE },
      schema: {
        tags,
        operationId: 'putPlacement',
        summary: 'Create or replace a placement',
        description: 'A placement is a named row of a page. `POST /v1/page` fills it.',
        params,
        headers: preconditions,
        body: newPlacement,
        response: { 200: placement },
      },
    },
    async ({ params, headers, body: { name, ...definition } }, reply) => {
      if (definition.filter) checkedFilter('filter', definition.filter);
      reply.header('etag', await putDefinition(service.db, 'placements', params.name, definition, headers));
      await merchandising.refresh();
      return { ...params, ...definition };
    },
  );

  app.get(
    '/v1/admin/placements/:name',
    {
      config,
      schema: { tags, operationId: 'getPlacement', summary: 'One placement', params, response: { 200: placement } },
    },
    ({ params: { name } }, reply) => {
      const found = merchandising.placements.get(name);
      if (!found) throw notFound('placement', name);
      reply.header('etag', tagOf(found));
      return { name, ...found };
    },
  );

  app.delete(
    '/v1/admin/placements/:name',
    {
      config: { problems: { ...config.problems, 409: 'An experiment is running on it', ...STALE } },
      schema: {
        tags,
        operationId: 'deletePlacement',
        summary: 'Remove a placement',
        description: 'A page that still asks for it is refused.',
        params,
        headers: preconditions,
        response: { 204: noContent },
      },
    },
    async ({ params: { name }, headers }, reply) => {
      const running = merchandising.experiments.get(name);
      if (running) throw placementInExperiment(running.name);
      if (!(await deleteDefinition(service.db, 'placements', name, headers))) throw notFound('placement', name);
      await merchandising.refresh();
      return reply.code(204).send(null);
    },
  );

  app.get(
    '/v1/admin/placements',
    { schema: { tags, operationId: 'listPlacements', summary: 'All placements', response: { 200: placementList } } },
    () => ({ placements: [...merchandising.placements].map(([name, definition]) => ({ name, ...definition })) }),
  );
}
