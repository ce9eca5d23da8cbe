import type { FastifyReply, FastifyRequest } from 'fastify';
import { Problem } from '../../service/problem.js';
import { addressOf } from '../../access/address.js';

const MINUTE_MS = 60_000;
/** What the rate limit takes a request to cost at most. Cheaper ones are not recorded, which keeps the record small. */
const USUAL_MS = 5;
const LEAST_BUDGET_MS = 3000;

/**
 * The processor time that one address may take in a minute with a public key. A limit on requests is not enough, since
 * the dearest request costs as much as a thousand ordinary ones.
 */
export class WorkBudget {
  readonly #spentMs = new Map<string, number>();
  #endsAt = 0;

  /**
   * Calls `proceed`, or gives it a 429 where the address has used its time up. Only what it does before it first waits
   * is charged, so a slow database is held against nobody.
   */
  spend(request: FastifyRequest, reply: FastifyReply, proceed: (refusal?: Problem) => void): void {
    const began = performance.now();
    if (began >= this.#endsAt) {
      this.#spentMs.clear();
      this.#endsAt = began + MINUTE_MS;
    }
    const address = addressOf(request);
    const spentMs = this.#spentMs.get(address) ?? 0;
    const budgetMs = Math.max(LEAST_BUDGET_MS, USUAL_MS * (request.key?.rateLimit ?? 0));
    if (spentMs >= budgetMs) {
      reply.header('retry-after', Math.ceil((this.#endsAt - began) / 1000));
      const detail = `This key allows each address ${budgetMs / 1000} s of work a minute. Ask for less at a time.`;
      proceed(new Problem(429, 'rate_limited', detail));
      return;
    }
    proceed();
    const ms = performance.now() - began;
    if (ms > USUAL_MS) this.#spentMs.set(address, spentMs + ms);
  }
}
