import type { FastifyInstance } from 'fastify';
import { collectDefaultMetrics, Gauge, Histogram, register, Registry } from 'prom-client';
import type { Service } from '../service/service.js';

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];
const SLOW_MS = 1000;

function addGauges(registry: Registry, service: Service): void {
  // The aggregator says how the workers of one server add up.
  const gauge = (name: string, help: string, aggregator: 'min' | 'max' | 'sum', read: () => number): Gauge =>
    new Gauge({
      name: `alsobought_${name}`,
      help,
      aggregator,
      registers: [registry],
      collect() {
        this.set(read());
      },
    });
  const { model } = service;
  gauge('model_version', 'The model being served; 0 without one', 'min', () => model.version ?? 0);
  gauge('model_created_seconds', 'When it was trained, in Unix seconds', 'min', () => model.createdAt / 1000);
  gauge('model_refused', '1 while the active model cannot be loaded', 'max', () => (model.refusal ? 1 : 0));
  gauge('catalogue_items', 'Items held in memory', 'max', () => service.catalogue.size);
  gauge('database_up', '1 while Postgres answers', 'min', () => (service.databaseUp ? 1 : 0));
  gauge('database_queue', 'Requests waiting for a connection', 'sum', () => service.databaseQueue);
}

/** Times and logs every reply. */
export function observeRequests(app: FastifyInstance, service: Service): Registry {
  // The process's own metrics start timers that cannot be stopped, so all its servers share one set.
  if (!register.getSingleMetric('process_start_time_seconds')) collectDefaultMetrics();
  const registry = Registry.merge([register]);
  addGauges(registry, service);
  const duration = new Histogram({
    name: 'alsobought_http_request_duration_seconds',
    help: 'From the first header to the last byte of the reply',
    labelNames: ['method', 'route', 'status'],
    buckets: SECONDS,
    registers: [registry],
  });

  app.addHook('onResponse', (request, reply, done) => {
    const { method } = request;
    const route = request.routeOptions.url ?? 'unknown';
    const { statusCode: status, elapsedTime: ms } = reply;
    duration.observe({ method, route, status }, ms / 1000);
    // A line for every list, or for every request that a flood gets refused, would cost as much as answering it.
    const routine = status < 400 ? method === 'GET' || !route.startsWith('/v1/admin') : [429, 503].includes(status);
    const level = routine && ms < SLOW_MS ? 'debug' : 'info';
    request.log[level]({ requestId: request.id, method, route, status, ms: Math.round(ms) }, 'request');
    done();
  });
  return registry;
}
