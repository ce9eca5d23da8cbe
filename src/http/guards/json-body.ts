import { isUtf8 } from 'node:buffer';
import type { FastifyInstance } from 'fastify';
import { Limits } from '../limits.js';
import { Problem } from '../../service/problem.js';
import { declaredBytes } from './slow-clients.js';

/** RFC 7396. */
export const MERGE_PATCH = 'application/merge-patch+json';

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,[]{}');

/** A few megabytes of `[{},{},…` would become a gigabyte of objects and faults, so this looks before parsing. */
function checkShape(bytes: Buffer): void {
  let depth = 0;
  let values = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      depth--;
    } else if (byte === COMMA || byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (byte !== COMMA && ++depth > Limits.nesting) {
        throw new Problem(400, 'body_too_deep', `The body is nested more than ${Limits.nesting} levels deep.`);
      }
      if (++values > Limits.jsonValues) {
        const detail = `The body holds more than ${Limits.jsonValues} values. Send smaller batches.`;
        throw new Problem(413, 'body_too_large', detail);
      }
    }
  }
}

export function parseBody(bytes: Buffer): unknown {
  if (bytes.length === 0) return undefined;
  if (!isUtf8(bytes)) throw new Problem(400, 'invalid_json', 'The body is not UTF-8.');
  checkShape(bytes);
  try {
    return JSON.parse(bytes.toString().replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new Problem(400, 'invalid_json', `The body is not JSON. ${String(error)}`);
  }
}

export function acceptJsonBodies(app: FastifyInstance): void {
  // Many clients name a type, often a form's, for a body that is not there. Fastify would look for its parser.
  app.addHook('onRequest', (request, _reply, done) => {
    if (declaredBytes(request) === 0) delete request.raw.headers['content-type'];
    done();
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<Buffer>(
    ['application/json', MERGE_PATCH],
    { parseAs: 'buffer' },
    (_request, bytes, done) => {
      let body: unknown;
      try {
        body = parseBody(bytes);
      } catch (error) {
        done(error instanceof Error ? error : new Error(String(error)));
        return;
      }
      done(null, body);
    },
  );
}
