import type { FastifyReply, FastifyRequest } from 'fastify';
import { addressOf } from '../../access/address.js';
import { overloaded, Problem } from '../../service/problem.js';
import { runCharged } from './work-clock.js';

const MINUTE_MS = 60_000;
/** What the rate limit takes a request to cost at most. Cheaper ones are not recorded, which keeps the record small. */
const USUAL_MS = 5;
const LEAST_BUDGET_MS = 3000;
/** A request's cost is known only afterwards. Without this limit, a burst would all be let in before any was charged. */
const MOST_UNFINISHED = 8;
const LONGEST_WAIT_MS = 3000;

/** The requests of one address to one route. */
interface Queue {
  unfinished: number;
  waiting: (() => void)[];
}

/**
 * The processor time that one address may take in a minute with a public key. A limit on requests is not enough, since
 * the dearest request costs as much as a thousand ordinary ones. A slow database is held against nobody.
 */
export class WorkBudget {
  readonly #spentMs = new Map<string, number>();
  readonly #queues = new Map<string, Queue>();
  /** A request whose client has gone no longer tells its address. */
  readonly #queueNames = new WeakMap<FastifyRequest, string>();
  #endsAt = 0;

  /** Calls `proceed` in the request's turn, or gives it a 429 where the address has used its time up. */
  admit(request: FastifyRequest, reply: FastifyReply, proceed: (refusal?: Problem) => void): void {
    const address = addressOf(request);
    const name = `${address} ${request.routeOptions.url}`;
    this.#queueNames.set(request, name);
    const queue = this.#queues.get(name);
    if (!queue || queue.unfinished < MOST_UNFINISHED) return this.#spend(address, request, reply, proceed);
    const deadline = performance.now() + LONGEST_WAIT_MS;
    queue.waiting.push(() =>
      this.#spend(address, request, reply, (refusal) =>
        proceed(refusal ?? (performance.now() > deadline ? overloaded() : undefined)),
      ),
    );
  }

  /** Counts an admitted request as unfinished until its handler has ended, even if its client has gone before. */
  follow(request: FastifyRequest, handling: Promise<unknown>): void {
    const name = this.#queueNames.get(request);
    if (name === undefined) return;
    const queue = this.#queues.get(name) ?? { unfinished: 0, waiting: [] };
    this.#queues.set(name, queue);
    queue.unfinished++;
    const finish = (): void => {
      queue.unfinished--;
      while (queue.unfinished < MOST_UNFINISHED && queue.waiting.length > 0) queue.waiting.shift()?.();
      if (queue.unfinished === 0) this.#queues.delete(name);
    };
    handling.then(finish, finish);
  }

  #spend(address: string, request: FastifyRequest, reply: FastifyReply, proceed: (refusal?: Problem) => void): void {
    const now = performance.now();
    if (now >= this.#endsAt) {
      this.#spentMs.clear();
      this.#endsAt = now + MINUTE_MS;
    }
    const budgetMs = Math.max(LEAST_BUDGET_MS, USUAL_MS * (request.key?.rateLimit ?? 0));
    if ((this.#spentMs.get(address) ?? 0) >= budgetMs) {
      reply.header('retry-after', Math.ceil((this.#endsAt - now) / 1000));
      const detail = `This key allows each address ${budgetMs / 1000} s of work a minute. Ask for less at a time.`;
      proceed(new Problem(429, 'rate_limited', detail));
      return;
    }
    let totalMs = 0;
    let recordedMs = 0;
    const charge = (ms: number): void => {
      if ((totalMs += ms) <= USUAL_MS) return;
      this.#spentMs.set(address, (this.#spentMs.get(address) ?? 0) + totalMs - recordedMs);
      recordedMs = totalMs;
    };
    runCharged(charge, proceed);
  }
}
