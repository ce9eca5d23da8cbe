import type { z } from 'zod';
import { underVariant, type Variant } from '../../../lists/experiments/experiment.js';
import { DEFAULT_LIMIT } from '../../../lists/options.js';
import { kindOf } from '../../../lists/kinds/index.js';
import type { Placement } from '../../../lists/placements/placement.js';
import { described, forecastOf, resultOf } from '../../../service/experiment-results.js';
import {
  deleteExperiment,
  placementInExperiment,
  readExperiments,
  startExperiment,
  stopExperiment,
  type StoredExperiment,
} from '../../../store/merchandising/experiments.js';
import type { App } from '../../app-type.js';
import { checkedFilter } from '../../filters.js';
import { invalid, notFound, Problem } from '../../../service/problem.js';
import {
  experimentList,
  experimentResult,
  forecast,
  forecastQuery,
  newExperiment,
  stopRequest,
} from '../../schemas/experiments.js';
import { noContent } from '../../schemas/fields.js';
import { nameParams } from '../../schemas/merchandising.js';
import type { Service } from '../../../service/service.js';

const tags = ['merchandising'];
const params = nameParams('is-trending-worth-it');
const config = { problems: { 404: 'There is no such experiment' } };

/** Why a variant cannot stand on a placement. */
function faultOf(placement: Placement, variant: Variant): { field: string; detail: string } | undefined {
  const { list, about, limit = DEFAULT_LIMIT, minItems = 0 } = underVariant(placement, variant);
  if (minItems > limit) {
    const detail = `would hold at most ${limit} items where at least ${minItems} are needed, and always be empty`;
    return { field: variant.minItems === undefined ? 'limit' : 'minItems', detail };
  }
  if (about && kindOf(list).needs !== 'item') return { field: 'list', detail: 'would be about an item, and need none' };
  return undefined;
}

function adopting(variant: Variant): (placement: Placement | undefined) => Placement {
  return (placement) => {
    const name = JSON.stringify(variant.name);
    if (!placement) throw new Problem(409, 'variant_unfit', `${name} cannot be adopted: its placement is gone.`);
    const fault = faultOf(placement, variant);
    if (!fault) return underVariant(placement, variant);
    const detail = `${name} cannot be adopted, since the placement has changed. The row ${fault.detail}.`;
    throw new Problem(409, 'variant_unfit', detail);
  };
}

function checkVariants({ merchandising }: Service, { placement, variants }: z.output<typeof newExperiment>): void {
  const base = merchandising.placements.get(placement);
  if (!base) throw invalid([{ path: 'placement', detail: 'is not the name of a placement' }]);
  variants.forEach((variant, at) => {
    if (variant.filter) checkedFilter(`variants[${at}].filter`, variant.filter);
    const fault = faultOf(base, variant);
    if (fault) throw invalid([{ path: `variants[${at}].${fault.field}`, detail: fault.detail }]);
  });
}

export function experimentRoutes(app: App, service: Service): void {
  const { merchandising } = service;

  async function named(name: string): Promise<StoredExperiment<Variant>> {
    const found = (await readExperiments<Variant>(service.reads, { name })).at(0);
    if (!found) throw notFound('experiment', name);
    return found;
  }

  app.post(
    '/v1/admin/experiments',
    {
      config: { problems: { 409: 'The name is taken, or the placement has an experiment running' } },
      schema: {
        tags,
        operationId: 'startExperiment',
        summary: 'Start an experiment',
        description: '`POST /v1/page` then deals each user and visitor one variant of the placement, which they keep.',
        body: newExperiment,
        response: { 201: experimentResult },
      },
    },
    async ({ body }, reply) => {
      checkVariants(service, body);
      await startExperiment(service.db, body);
      await merchandising.refresh();
      return reply.code(201).send(await resultOf(service, await named(body.name)));
    },
  );

  app.get(
    '/v1/admin/experiments',
    { schema: { tags, operationId: 'listExperiments', summary: 'All experiments', response: { 200: experimentList } } },
    async () => ({ experiments: (await readExperiments<Variant>(service.reads, 'all')).map(described) }),
  );

  app.get(
    '/v1/admin/experiment-forecast',
    {
      schema: {
        tags,
        operationId: 'forecastExperiment',
        summary: 'How long an experiment is likely to take',
        description: "For each goal and for two sizes of lift, from the shop's own traffic.",
        querystring: forecastQuery,
        response: { 200: forecast },
      },
    },
    ({ query }) => forecastOf(service, query.share),
  );

  app.post(
    '/v1/admin/experiments/:name/stop',
    {
      config: {
        problems: {
          ...config.problems,
          409: 'Another variant has been adopted, another experiment is running on its placement, or the variant no longer fits it',
        },
      },
      schema: {
        tags,
        operationId: 'stopExperiment',
        summary: 'Stop an experiment',
        description: 'One that has stopped keeps its end, and may still be adopted.',
        params,
        body: stopRequest.nullish(),
        response: { 200: experimentResult },
      },
    },
    async ({ params: { name }, body }) => {
      const { id, placement, variants, adopted } = await named(name);
      const variant = variants.find((each) => each.name === body?.adopt);
      if (body?.adopt && !variant) throw invalid([{ path: 'adopt', detail: 'is not the name of a variant' }]);
      if (variant && adopted !== null && adopted !== variant.name) {
        const detail = `${JSON.stringify(adopted)} has been adopted already. Change the placement itself.`;
        throw new Problem(409, 'variant_adopted', detail);
      }
      const running = merchandising.experiments.get(placement);
      if (variant && running && running.id !== id) throw placementInExperiment(running.name);
      await stopExperiment(service.db, { id, placement }, variant && { name: variant.name, change: adopting(variant) });
      await merchandising.refresh();
      return resultOf(service, await named(name));
    },
  );

  app.get(
    '/v1/admin/experiments/:name',
    {
      config,
      schema: {
        tags,
        operationId: 'getExperiment',
        summary: 'What an experiment shows',
        description: 'The intervals stay valid however often they are looked at.',
        params,
        response: { 200: experimentResult },
      },
    },
    async ({ params: { name } }) => resultOf(service, await named(name)),
  );

  app.delete(
    '/v1/admin/experiments/:name',
    {
      config,
      schema: {
        tags,
        operationId: 'deleteExperiment',
        summary: 'Remove an experiment, with its results',
        params,
        response: { 204: noContent },
      },
    },
    async ({ params: { name } }, reply) => {
      if (!(await deleteExperiment(service.db, name))) throw notFound('experiment', name);
      await merchandising.refresh();
      return reply.code(204).send(null);
    },
  );
}
