import type { z } from 'zod';
import { overridesOf, weightOf, type Variant } from '../../../lists/experiments/experiment.js';
import { DEFAULT_LIMIT } from '../../../lists/options.js';
import { judge } from '../../../lists/experiments/verdict.js';
import {
  deleteExperiment,
  placementInExperiment,
  readExperiments,
  startExperiment,
  stopExperiment,
  type StoredExperiment,
} from '../../../store/merchandising/experiments.js';
import { readOutcomes } from '../../../store/merchandising/exposures.js';
import type { App } from '../../app-type.js';
import { checkedFilter } from '../../filters.js';
import { invalid, notFound, Problem } from '../../../service/problem.js';
import { experimentList, experimentResult, newExperiment, stopRequest } from '../../schemas/experiments.js';
import { noContent } from '../../schemas/fields.js';
import { nameParams } from '../../schemas/merchandising.js';
import type { Service } from '../../../service/service.js';

type Experiment = StoredExperiment<Variant>;

const tags = ['merchandising'];
const params = nameParams('is-trending-worth-it');
const config = { problems: { 404: 'There is no such experiment' } };

const SPLIT_WARNING =
  'The shoppers are not split as the weights say, so the lifts cannot be trusted. Look for a cache that keeps one ' +
  "shopper's page for others, or for ids that change, and then start a new experiment.";

function described({ id, salt, variants, ...rest }: Experiment): z.input<typeof experimentList>['experiments'][number] {
  const status = rest.stoppedAt === null ? 'running' : 'stopped';
  return { ...rest, status, variants: variants.map((variant) => ({ ...variant, weight: weightOf(variant) })) };
}

async function resultOf(service: Service, experiment: Experiment): Promise<z.input<typeof experimentResult>> {
  await service.exposures.flush();
  const {
    currency,
    otherOrders,
    surplusShoppers,
    variants: seen,
  } = await readOutcomes(service.longWork, experiment.id);
  const definition = described(experiment);
  const arms = definition.variants.map((variant, at) => {
    const { shoppers = 0, orders = 0, revenue = 0, spends = [] } = seen.find((each) => each.variant === at) ?? {};
    return { ...variant, shoppers, orders, revenue, spends };
  });
  const { lifts, winner, ...verdict } = judge(arms);
  const isUnpriced = verdict.cap === null && arms.some(({ orders }) => orders > 0);
  return {
    ...definition,
    ...verdict,
    currency,
    winner: winner === null ? null : arms[winner].name,
    warnings: [
      ...(verdict.splitMismatch ? [SPLIT_WARNING] : []),
      ...(surplusShoppers > 0
        ? [
            `${surplusShoppers} visitors are left out, because they came from an address that sent many visitors and few buyers.`,
          ]
        : []),
      ...(otherOrders > 0 ? [`Orders in other currencies than ${currency ?? ''} are left out: ${otherOrders}.`] : []),
      ...(isUnpriced
        ? ['The purchases have no prices, so there is no revenue to compare. Send a price with each.']
        : []),
    ],
    variants: arms.map(({ spends, ...arm }, at) => ({ ...arm, lift: lifts[at] })),
  };
}

function checkVariants({ merchandising }: Service, { placement, variants }: z.output<typeof newExperiment>): void {
  const base = merchandising.placements.get(placement);
  if (!base) throw invalid([{ path: 'placement', detail: 'is not the name of a placement' }]);
  variants.forEach((variant, at) => {
    if (variant.filter) checkedFilter(`variants[${at}].filter`, variant.filter);
    const { limit = DEFAULT_LIMIT, minItems = 0 } = { ...base, ...variant };
    if (minItems <= limit) return;
    const detail = 'would have a minItems above its limit, and always be empty';
    throw invalid([{ path: `variants[${at}].${variant.minItems === undefined ? 'limit' : 'minItems'}`, detail }]);
  });
}

export function experimentRoutes(app: App, service: Service): void {
  const { merchandising } = service;

  async function named(name: string): Promise<Experiment> {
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
      await startExperiment(service.db, body.name, body.placement, body.variants);
      await merchandising.refresh();
      return reply.code(201).send(await resultOf(service, await named(body.name)));
    },
  );

  app.get(
    '/v1/admin/experiments',
    { schema: { tags, operationId: 'listExperiments', summary: 'All experiments', response: { 200: experimentList } } },
    async () => ({ experiments: (await readExperiments<Variant>(service.reads, 'all')).map(described) }),
  );

  app.post(
    '/v1/admin/experiments/:name/stop',
    {
      config: {
        problems: {
          ...config.problems,
          409: 'Another variant has been adopted, or another experiment is running on its placement',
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
      await stopExperiment(service.db, id, variant && { name: variant.name, overrides: overridesOf(variant) });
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
