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
    const bytes = Math.min(declaredBytes(request) ?? Infinity, Limits.bodyBytes);
    if (bytes === 0 || request.routeOptions.config.upload) return undefined;
    if (this.#bodyBytes + bytes > BODY_BYTES_IN_HAND) return overloaded();
    this.#bodyBytes += bytes;
    reply.raw.once('close', () => (this.#bodyBytes -= bytes));
    return undefined;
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
