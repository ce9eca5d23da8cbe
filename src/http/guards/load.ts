import { Transform, type Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Limits } from '../limits.js';
import { overloaded, type Problem } from '../problem.js';
import { declaredBytes } from './slow-clients.js';

/** Parsed and checked, a body takes several times its size. */
const BODY_BYTES_IN_HAND = 8 * Limits.bodyBytes;

/** Refuses what the process cannot get to soon, or has no room for. The database's queue has a limit of its own. */
export class LoadShedder {
  #turnBegan: number | undefined;
  #bodyBytes = 0;

  constructor(private readonly maxLagMs: number) {}

  admit(request: FastifyRequest, reply: FastifyReply): Problem | undefined {
    if (this.#lag() > this.maxLagMs) return overloaded();
    const bytes = Math.min(declaredBytes(request) ?? 0, Limits.bodyBytes);
    return bytes === 0 || request.routeOptions.config.upload ? undefined : this.#roomFor(reply)(bytes);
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

  /**
   * One turn of the event loop takes in every request that is waiting, so the turn's age is how long this one has
   * waited behind the others. Unlike an average, it lets every turn do useful work, and recovers at once.
   */
  #lag(): number {
    const now = performance.now();
    if (this.#turnBegan === undefined) {
      this.#turnBegan = now;
      setImmediate(() => (this.#turnBegan = undefined));
    }
    return now - this.#turnBegan;
  }
}
