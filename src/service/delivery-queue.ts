import { overloaded } from './problem.js';

/** Shopify gives up on a delivery after five seconds, and sends it again later. A longer queue would only add to that. */
const MOST_WAITING = 200;

/**
 * Deliveries are stored one at a time. They wait here, since in the database a burst of them would hold every connection
 * that the storefront's own writes need.
 */
export class DeliveryQueue {
  #last: Promise<unknown> = Promise.resolve();
  #waiting = 0;

  run<T>(work: () => Promise<T>): Promise<T> {
    if (this.#waiting >= MOST_WAITING) return Promise.reject(overloaded());
    this.#waiting++;
    const result = this.#last.then(work).finally(() => this.#waiting--);
    this.#last = result.catch(() => undefined);
    return result;
  }
}
