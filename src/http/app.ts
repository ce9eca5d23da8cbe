import Fastify, { LogController, type FastifyBaseLogger } from 'fastify';
import { serializerCompiler, type ZodTypeProvider } from 'fastify-type-provider-zod';
import type { App } from './app-type.js';
import { sendConnectionProblem, sendNoRoute, sendProblem } from './error-handler.js';
import { guardRoutes } from './guards/access.js';
import { answerPreflight } from './guards/browsers.js';
import { acceptJsonBodies } from './guards/json-body.js';
import { timeOutSlowBodies } from './guards/slow-clients.js';
import { Limits } from './limits.js';
import { observeRequests } from './metrics.js';
import { documentRoutes } from './openapi.js';
import { accountRoutes } from './routes/admin/accounts.js';
import { connectionRoutes } from './routes/admin/connections.js';
import { pairingRoutes } from './routes/pairing.js';
import { sessionRoutes } from './routes/session.js';
import { audienceRoutes } from './routes/audience.js';
import { dashboardRoutes } from './routes/dashboard.js';
import { editingRoutes } from './routes/admin/editing.js';
import { eventRoutes } from './routes/events.js';
import { experimentRoutes } from './routes/admin/experiments.js';
import { healthRoutes } from './routes/health.js';
import { importRoutes } from './routes/admin/imports.js';
import { integrationRoutes } from './routes/integrations.js';
import { itemRoutes } from './routes/items.js';
import { keyRoutes } from './routes/admin/keys.js';
import { listRoutes } from './routes/lists.js';
import { mailingRoutes } from './routes/admin/mailings.js';
import { mapRoutes } from './routes/admin/map.js';
import { modelRoutes } from './routes/admin/models.js';
import { orderRoutes } from './routes/orders.js';
import { pageRoutes } from './routes/page.js';
import { placementRoutes } from './routes/admin/placements.js';
import { predictionRoutes } from './routes/predictions.js';
import { previewRoutes } from './routes/admin/preview.js';
import { rerankRoutes } from './routes/rerank.js';
import { revenueRoutes } from './routes/admin/revenue.js';
import { reviewRoutes } from './routes/reviews.js';
import { ruleRoutes } from './routes/admin/rules.js';
import { settingRoutes } from './routes/admin/settings.js';
import { statisticsRoutes } from './routes/admin/statistics.js';
import { trainingRoutes } from './routes/admin/trainings.js';
import { userRoutes } from './routes/users.js';
import { webhookRoutes } from './routes/webhooks.js';
import { widgetRoutes } from './routes/widget.js';
import type { Service } from '../service/service.js';
import { compileValidator } from './validation.js';

/** A connection on which nothing moves in either direction, in the middle of a request, is closed after this. */
const SILENCE_MS = 60_000;

function createFastify({ settings, log }: Service): App {
  const loggerInstance: FastifyBaseLogger = log;
  return Fastify({
    loggerInstance,
    logController: new LogController({ disableRequestLogging: true }),
    childLoggerFactory: (logger) => logger,
    trustProxy: settings.trustProxy ?? false,
    bodyLimit: Limits.bodyBytes,
    // The schema refuses a long id, and names the field; the router would not.
    routerOptions: { maxParamLength: Limits.headerBytes },
    http: {
      maxHeaderSize: Limits.headerBytes,
      headersTimeout: Math.round(settings.requestTimeoutSeconds * 1000),
      connectionsCheckingInterval: 500,
    },
    connectionTimeout: SILENCE_MS,
    // Fastify's ten seconds for a plugin to load would fail a start on a machine that is merely busy.
    pluginTimeout: 0,
    return503OnClosing: false,
    frameworkErrors: sendProblem,
    clientErrorHandler: sendConnectionProblem,
  }).withTypeProvider<ZodTypeProvider>();
}

/** The routes and all that stands before them. It neither listens nor connects to the database. */
export async function buildApp(service: Service): Promise<App> {
  const app = createFastify(service);
  app.setValidatorCompiler(compileValidator);
  app.setSerializerCompiler(serializerCompiler);
  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler((request, reply) => {
    if (request.method === 'OPTIONS' && request.headers.origin) answerPreflight(service.keys, request, reply);
    else sendNoRoute(request, reply);
  });
  acceptJsonBodies(app);
  timeOutSlowBodies(app, service.settings.requestTimeoutSeconds);
  const metrics = observeRequests(app, service);
  await guardRoutes(app, service);
  await documentRoutes(app);

  listRoutes(app, service);
  pageRoutes(app, service);
  rerankRoutes(app, service);
  audienceRoutes(app, service);
  predictionRoutes(app, service);
  reviewRoutes(app, service);
  eventRoutes(app, service);
  orderRoutes(app, service);
  itemRoutes(app, service);
  placementRoutes(app, service);
  ruleRoutes(app, service);
  previewRoutes(app, service);
  editingRoutes(app, service);
  experimentRoutes(app, service);
  revenueRoutes(app, service);
  userRoutes(app, service);
  await webhookRoutes(app, service);
  integrationRoutes(app);
  importRoutes(app, service);
  await mailingRoutes(app, service);
  trainingRoutes(app, service);
  modelRoutes(app, service);
  statisticsRoutes(app, service);
  mapRoutes(app, service);
  connectionRoutes(app, service);
  await pairingRoutes(app, service);
  sessionRoutes(app, service);
  accountRoutes(app, service);
  keyRoutes(app, service);
  settingRoutes(app, service);
  healthRoutes(app, service, metrics);
  widgetRoutes(app, service);
  await dashboardRoutes(app);
  return app;
}
