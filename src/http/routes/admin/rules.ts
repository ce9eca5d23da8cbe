import { z } from 'zod';
import { deleteDefinition, putDefinition, tagOf } from '../../../store/merchandising/definitions.js';
import type { App } from '../../app-type.js';
import { checkedFilter } from '../../filters.js';
import { invalid, notFound } from '../../../service/problem.js';
import { noContent } from '../../schemas/fields.js';
import { nameParams, newRule, rule, preconditions, STALE } from '../../schemas/merchandising.js';
import type { Service } from '../../../service/service.js';

const tags = ['merchandising'];
const params = nameParams('spring-offer');
const config = { problems: { 404: 'There is no such rule' } };
const ruleList = z.object({ rules: z.array(rule) }).meta({ id: 'RuleList', description: 'By name' });

export function ruleRoutes(app: App, service: Service): void {
  const { merchandising } = service;

  app.put(
    '/v1/admin/rules/:name',
    {
      config: { problems: STALE },
      schema: {
        tags,
        operationId: 'putRule',
        summary: 'Create or replace a rule',
        description:
          'It counts in the next request. Hiding beats pinning, and a pin brings in no item that is unavailable, ' +
          "owned or outside the request's filter.",
        params,
        headers: preconditions,
        body: newRule,
        response: { 200: rule },
      },
    },
    async ({ params, headers, body: { name, ...definition } }, reply) => {
      const { filter, when: { item, placements = [] } = {} } = definition;
      if (filter !== undefined) checkedFilter('filter', filter);
      if (item !== undefined) checkedFilter('when.item', item);
      // Another server may just have made the placement.
      await merchandising.refresh();
      const unknown = placements.findIndex((placement) => !merchandising.placements.has(placement));
      if (unknown >= 0)
        throw invalid([{ path: `when.placements[${unknown}]`, detail: 'is not the name of a placement' }]);
      reply.header('etag', await putDefinition(service.db, 'rules', params.name, definition, headers));
      await merchandising.refresh();
      return { ...params, ...definition };
    },
  );

  app.get(
    '/v1/admin/rules/:name',
    { config, schema: { tags, operationId: 'getRule', summary: 'One rule', params, response: { 200: rule } } },
    ({ params: { name } }, reply) => {
      const found = merchandising.definedRules.get(name);
      if (!found) throw notFound('rule', name);
      reply.header('etag', tagOf(found));
      return { name, ...found };
    },
  );

  app.delete(
    '/v1/admin/rules/:name',
    {
      config: { problems: { ...config.problems, ...STALE } },
      schema: {
        tags,
        operationId: 'deleteRule',
        summary: 'Remove a rule',
        params,
        headers: preconditions,
        response: { 204: noContent },
      },
    },
    async ({ params: { name }, headers }, reply) => {
      if (!(await deleteDefinition(service.db, 'rules', name, headers))) throw notFound('rule', name);
      await merchandising.refresh();
      return reply.code(204).send(null);
    },
  );

  app.get(
    '/v1/admin/rules',
    { schema: { tags, operationId: 'listRules', summary: 'All rules', response: { 200: ruleList } } },
    () => ({ rules: [...merchandising.definedRules].map(([name, definition]) => ({ name, ...definition })) }),
  );
}
