/** Every error leaves the server through here, as problem+json. */
import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { InvalidField, ShopError } from '../domain.js';
import { codeOf, isCutShort, isDatabaseUnavailable, isDiskFull } from '../store/connection/faults.js';
import { Limits } from './limits.js';
import { databaseUnavailable, invalid, Problem, PROBLEM_TYPE } from '../service/problem.js';

/** Any other `ShopError` is the caller's to mend, and gets 400. */
const STATUS_OF_CODE: Partial<Record<string, number>> = {
  invalid_shopper_token: 401,
  alias_taken: 409,
  account_exists: 409,
  last_owner: 409,
  connect_in_progress: 409,
  sync_in_progress: 409,
  changed_meanwhile: 412,
  overloaded: 503,
  experiment_exists: 409,
  experiment_running: 409,
  training_finished: 409,
  import_in_progress: 409,
  nothing_to_undo: 409,
  database_unavailable: 503,
  disk_full: 503,
};

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;

export function bodyTooLarge(limit: number): Problem {
  return new Problem(413, 'body_too_large', `The body is over the limit of ${limit} bytes. Send smaller batches.`);
}

export function requestTimeout(): Problem {
  return new Problem(408, 'request_timeout', 'The request did not arrive in time.');
}

/** Fastify and its plugins mark the errors that are the client's fault with a 4xx status. */
function frameworkProblem(error: unknown, request: FastifyRequest): Problem | undefined {
  if (!(error instanceof Error && 'statusCode' in error && typeof error.statusCode === 'number')) return undefined;
  switch (codeOf(error)) {
    case 'FST_ERR_CTP_BODY_TOO_LARGE':
      return bodyTooLarge(request.routeOptions.bodyLimit);
    case 'FST_ERR_CTP_INVALID_MEDIA_TYPE':
      return new Problem(415, 'unsupported_media_type', 'Send JSON, with the header Content-Type: application/json.');
    case 'FST_ERR_BAD_URL':
      return invalid([{ path: 'id', detail: 'must be valid UTF-8, percent-encoded in the URL' }]);
    default:
      return error.statusCode < 500 ? new Problem(error.statusCode, 'invalid_request', error.message) : undefined;
  }
}

function problemOf(error: unknown, request: FastifyRequest): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof InvalidField) return invalid([{ path: error.path, detail: error.detail }]);
  if (error instanceof ShopError) return new Problem(STATUS_OF_CODE[error.code] ?? 400, error.code, error.message);
  const known = frameworkProblem(error, request);
  if (known) return known;
  request.log.error({ err: error, requestId: request.id, route: request.routeOptions.url }, 'request failed');
  if (isDiskFull(error)) return new Problem(503, 'disk_full', "The database's disk is full. Nothing was stored.");
  if (isDatabaseUnavailable(error) || isCutShort(error)) return databaseUnavailable();
  return new Problem(500, 'internal_error', `The server failed. Its log has the cause, under ${request.id}.`);
}

export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const problem = problemOf(error, request);
  if (problem.status === 401) reply.header('www-authenticate', 'Bearer');
  if (problem.status === 503) reply.header('retry-after', 1);
  void reply.code(problem.status).type(PROBLEM_TYPE).send(JSON.stringify(problem));
}

export function sendNoRoute(request: FastifyRequest, reply: FastifyReply): void {
  // Fastify's types leave out that `findRoute` gives null.
  const routed = METHODS.filter((method) => Boolean(request.server.findRoute({ method, url: request.url })));
  // A route of static files also comes here, for a file that it lacks.
  const allowed = routed.some((method) => method === request.method) ? '' : routed.join(', ');
  if (allowed) reply.header('allow', allowed);
  const problem = allowed
    ? new Problem(405, 'method_not_allowed', `This address takes ${allowed}.`)
    : new Problem(404, 'route_not_found', 'There is no such route. /docs lists them; percent-encode ids in a path.');
  sendProblem(problem, request, reply);
}

function connectionProblem(code: string | undefined): Problem {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') return requestTimeout();
  if (code !== 'HPE_HEADER_OVERFLOW') return new Problem(400, 'invalid_request', 'This is not a valid HTTP request.');
  const detail = `The URL and headers are over the limit of ${Limits.headerBytes} bytes.`;
  return new Problem(431, 'headers_too_large', `${detail} POST /v1/recommendations takes long filters in its body.`);
}

/** For what Node refuses before there is a request. */
export function sendConnectionProblem(error: { code?: string }, socket: Socket): void {
  if (socket.writable && error.code !== 'ECONNRESET') {
    const problem = connectionProblem(error.code);
    const body = JSON.stringify(problem);
    socket.write(
      `HTTP/1.1 ${problem.status} ${STATUS_CODES[problem.status] ?? ''}\r\nContent-Type: ${PROBLEM_TYPE}\r\n` +
        `Content-Length: ${Buffer.byteLength(body)}\r\nConnection: close\r\n\r\n${body}`,
    );
  }
  socket.destroy();
}
