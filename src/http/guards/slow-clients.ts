import type { FastifyInstance, FastifyRequest } from 'fastify';
import { requestTimeout, sendProblem } from '../error-handler.js';

/** The length that a request declares: zero without a body, undefined for one sent in chunks. */
export function declaredBytes({ headers }: FastifyRequest): number | undefined {
  return headers['transfer-encoding'] === undefined ? Number(headers['content-length'] ?? 0) : undefined;
}

/** Node's own time-out for whole requests cannot tell a stalled batch from a long upload. */
export function timeOutSlowBodies(app: FastifyInstance, seconds: number): void {
  app.addHook('onRequest', (request, reply, done) => {
    if (declaredBytes(request) !== 0) {
      const timer = setTimeout(() => {
        if (request.raw.complete) return;
        if (reply.sent) request.raw.socket.destroy();
        else if (!request.routeOptions.config.upload) {
          sendProblem(requestTimeout(), request, reply.header('connection', 'close'));
        }
      }, seconds * 1000).unref();
      request.raw.once('close', () => {
        clearTimeout(timer);
      });
    }
    done();
  });
}
