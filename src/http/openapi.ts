import { readFileSync } from 'node:fs';
import swagger, { type SwaggerTransform } from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance, RouteOptions } from 'fastify';
import { jsonSchemaTransform } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { finishDocument } from './finish-document.js';
import { accessOf } from './guards/access.js';
import { PROBLEM_TYPE, problemSchema } from '../service/problem.js';

const DESCRIPTION =
  'Recommendations for a shop, from its reviews, events and catalogue. Send a key as `Authorization: Bearer KEY`. ' +
  'Errors are `application/problem+json`, with a stable `code`.';

const TAGS = {
  lists: 'What to show',
  activity: 'What users did',
  catalogue: 'What the shop sells',
  merchandising: 'Placements, rules and experiments, by which the merchant steers the lists',
  users: 'Histories, guests and erasure',
  platforms: 'Connecting Shopify or WooCommerce, and what they send',
  imports: 'Files of reviews, events and items',
  training: 'Runs and the models that they make',
  statistics: 'The data, and what the lists led to',
  accounts: 'The people who sign in to the dashboard',
  keys: 'Who may do what',
  settings: 'What the merchant decides, while the server runs',
  health: 'For load balancers and monitoring',
};

const KEYS_FOR = { public: 'any', storefront: 'storefront or admin', admin: 'admin' };

function packageVersion(): string {
  const manifest: unknown = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  return z.object({ version: z.string() }).parse(manifest).version;
}

function problemsOf(route: RouteOptions): Record<number, string> {
  const everyGuarded: Record<number, string> = {
    400: 'The request is not valid; `path` names the field',
    401: 'The key is missing, unknown or revoked',
    403: 'The key may not do this',
    429: 'A public key is over its rate limit or a daily cap; see `Retry-After`',
    503: 'The database is away, or the server is overloaded; see `Retry-After`',
  };
  const everyWrite: Record<number, string> = { 413: 'The body is too large', 415: 'The body is of the wrong type' };
  return {
    ...(accessOf(route) === 'anyone' ? {} : everyGuarded),
    ...(route.method === 'GET' ? {} : everyWrite),
    ...route.config?.problems,
  };
}

const problemReply = (description: string): object => ({
  description,
  content: { [PROBLEM_TYPE]: { schema: problemSchema } },
});

/** Adds what follows from a route's guards: the key that it needs, and its error replies. */
const describeRoute: SwaggerTransform = (input) => {
  const { route, schema = {} } = input;
  const access = accessOf(route);
  const response = {
    ...Object.fromEntries(Object.entries(problemsOf(route)).map(([status, text]) => [status, problemReply(text)])),
    default: problemReply('Another error'),
    ...(typeof schema.response === 'object' ? schema.response : {}),
  };
  const needs =
    access === 'anyone'
      ? { security: [] }
      : { description: `${schema.description ?? ''}\n\nKey: ${KEYS_FOR[access]}.`.trim() };
  return jsonSchemaTransform({ ...input, schema: { ...schema, ...needs, response, hide: !schema.operationId } });
};

/** Serves Swagger UI at /docs, and the document of every route added after this at /docs/json. */
export async function documentRoutes(app: FastifyInstance): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'alsobought',
        version: packageVersion(),
        description: DESCRIPTION,
        license: { name: 'MIT', identifier: 'MIT' },
      },
      // Relative to /docs/json, so that it also holds behind a proxy that adds a prefix.
      servers: [{ url: '..' }],
      tags: Object.entries(TAGS).map(([name, description]) => ({ name, description })),
      components: { securitySchemes: { key: { type: 'http', scheme: 'bearer' } } },
      security: [{ key: [] }],
    },
    stripBasePath: false,
    transform: describeRoute,
    transformObject: finishDocument,
  });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    indexPrefix: '.',
    uiHooks: {
      // The page picks its relative addresses by whether its own ends in a slash, which a query would hide.
      onRequest: ({ raw }, _reply, done) => {
        raw.url = raw.url?.split('?', 1)[0];
        done();
      },
    },
    theme: { title: 'alsobought API' },
    uiConfig: { layout: 'BaseLayout', tryItOutEnabled: true, displayRequestDuration: true },
  });
}
