import type { Server } from 'node:http';
import { Transform, type Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { overloaded, type Problem } from '../../service/problem.js';
import { Limits } from '../limits.js';
import { EventLoopLag } from './event-loop-lag.js';
import { declaredBytes } from './slow-clients.js';

interface Body {
  bytes: number;
  /** Only while it is still arriving, and may be dropped in favour of another. */
  drop?: () => void;
}

/** The bytes of the request bodies that a process holds. Parsed and checked, a body takes several times its size. */
class BodyMemory {
  readonly #bodies = new Set<Body>();
  #bytes = 0;

  constructor(private readonly limit: number) {}

  /** The body counts until its reply has ended. */
  add(reply: FastifyReply, body: Body): Body {
    if (!reply.raw.destroyed) this.#bodies.add(body);
    reply.raw.once('close', () => this.#remove(body));
    return body;
  }

  /** Where the bytes do not fit, it first drops the largest body that may be dropped. That can be this one. */
  grow(body: Body, bytes: number): Problem | undefined {
    while (this.#bodies.has(body) && this.#bytes + bytes > this.limit) {
      const largest = [...this.#bodies].reduce(
        (most, each) => (each.drop && each.bytes > most.bytes ? each : most),
        body,
      );
      this.#remove(largest);
      if (largest !== body) largest.drop?.();
    }
    if (!this.#bodies.has(body)) return overloaded();
    body.bytes += bytes;
    this.#bytes += bytes;
    return undefined;
  }

  #remove(body: Body): void {
    if (this.#bodies.delete(body)) this.#bytes -= body.bytes;
  }
}

const hasSecretKey = ({ key }: FastifyRequest): boolean => Boolean(key) && key?.role !== 'public';

/** Refuses what the process cannot get to soon, or has no memory for. The database's queue has a limit of its own. */
export class LoadShedder {
  readonly #lag: EventLoopLag;
  readonly #shopBodies = new BodyMemory(8 * Limits.bodyBytes);
  /** A webhook is a stranger's too, until its whole body has come and its signature is checked. */
  readonly #strangerBodies = new BodyMemory(4 * Limits.bodyBytes);

  constructor(
    server: Server,
    private readonly maxLagMs: number,
  ) {
    // Half of the allowance is left for work, so that some requests are served however many connections arrive.
    this.#lag = new EventLoopLag(server, maxLagMs / 2);
  }

  /** The length that a secret key declares is reserved at once. A stranger's is only a claim. */
  admit(request: FastifyRequest, reply: FastifyReply, done: (refusal?: Problem) => void): void {
    const reserves = hasSecretKey(request) && !request.routeOptions.config.upload;
    const bytes = reserves ? Math.min(declaredBytes(request) ?? 0, Limits.bodyBytes) : 0;
    this.#lag.measure((waitedMs) => {
      if (waitedMs > this.maxLagMs) done(overloaded());
      else done(bytes === 0 ? undefined : this.#shopBodies.grow(this.#shopBodies.add(reply, { bytes: 0 }), bytes));
    });
  }

  /** Counts the other bodies as they arrive. One that is no larger than headers may be is not counted, and never refused. */
  meter(request: FastifyRequest, reply: FastifyReply, stream: Readable): Readable {
    const declared = declaredBytes(request);
    const trusted = hasSecretKey(request);
    const exempt = declared !== undefined && (trusted || declared <= Limits.headerBytes);
    if (exempt || request.routeOptions.config.upload) return stream;
    const memory = trusted ? this.#shopBodies : this.#strangerBodies;
    const body = memory.add(reply, { bytes: 0, drop: trusted ? undefined : () => metered.destroy(overloaded()) });
    const metered = new Transform({
      transform: (chunk: Buffer, _encoding, done) => done(memory.grow(body, chunk.length), chunk),
    });
    metered.once('finish', () => (body.drop = undefined));
    // The parser reports an error while it reads, and stops listening when it has refused the body.
    metered.on('error', () => undefined);
    return stream.on('error', (error) => metered.destroy(error)).pipe(metered);
  }
}
