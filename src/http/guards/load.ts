import type { Server } from 'node:http';
import { Transform, type Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Limits } from '../limits.js';
import { overloaded, type Problem } from '../../service/problem.js';
import { declaredBytes } from './slow-clients.js';
import { Turns } from './turns.js';

/** Parsed and checked, a body takes several times its size. */
const BODY_BYTES_IN_HAND = 8 * Limits.bodyBytes;

/** Refuses what the process cannot get to soon, or has no room for. The database's queue has a limit of its own. */
export class LoadShedder {
  readonly #turns: Turns;
  #bodyBytes = 0;

  constructor(
    server: Server,
    private readonly maxLagMs: number,
  ) {
    // Half of the allowance is left for work, so that some requests are served however many connections arrive.
    this.#turns = new Turns(server, maxLagMs / 2);
  }

  admit(request: FastifyRequest, reply: FastifyReply, done: (refusal?: Problem) => void): void {
    const bytes = request.routeOptions.config.upload ? 0 : Math.min(declaredBytes(request) ?? 0, Limits.bodyBytes);
    this.#turns.take((waitedMs) => {
      if (waitedMs > this.maxLagMs) done(overloaded());
      else done(bytes === 0 ? undefined : this.#roomFor(reply)(bytes));
    });
  }

  /** A body of no declared length takes its room as it arrives. */
  meter(request: FastifyRequest, reply: FastifyReply, body: Readable): Readable {
    if (declaredBytes(request) !== undefined || request.routeOptions.config.upload) return body;
    const take = this.#roomFor(reply);
    const metered = new Transform({
      transform(chunk: Buffer, _encoding, done) {
        done(take(chunk.length), chunk);
      },
    });
    // The parser reports an error while it reads, and stops listening when it has refused the body.
    metered.on('error', () => undefined);
    return body.on('error', (error) => metered.destroy(error)).pipe(metered);
  }

  /** The room that a request takes is given back with its reply. */
  #roomFor(reply: FastifyReply): (bytes: number) => Problem | undefined {
    let held = 0;
    let over = reply.raw.destroyed;
    reply.raw.once('close', () => {
      over = true;
      this.#bodyBytes -= held;
    });
    return (bytes) => {
      if (over || this.#bodyBytes + bytes > BODY_BYTES_IN_HAND) return overloaded();
      this.#bodyBytes += bytes;
      held += bytes;
      return undefined;
    };
  }
}
