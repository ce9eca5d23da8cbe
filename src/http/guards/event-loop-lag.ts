import type { Server } from 'node:http';

/**
 * Measures how long a request has waited behind others. One iteration of the event loop reads every request that waits
 * on an open connection, so the wait is the age of that iteration. Unlike an average, this lets every iteration do useful
 * work, and recovers at once.
 *
 * But Node accepts only one new connection an iteration, and the rest wait unseen in the kernel. So while connections
 * keep coming, requests are held back, and the iterations pass quickly and count as one. If earlier work keeps them slow,
 * the hold ends with connections still in the kernel, and their wait is carried over to the next hold.
 */
export class EventLoopLag {
  #began: number | undefined;
  #accepted = false;
  /** Since when every iteration has brought a connection. */
  #backlogSince: number | undefined;
  #held: ((waitedMs: number) => void)[] | undefined;

  constructor(
    server: Server,
    private readonly longestHoldMs: number,
  ) {
    server.on('connection', () => {
      this.#accepted = true;
      this.#held ??= [];
      this.#backlogSince ??= performance.now();
      this.#age();
    });
  }

  /** Calls `work` with the request's wait, at once or at the end of a hold. */
  measure(work: (waitedMs: number) => void): void {
    if (this.#held) this.#held.push(work);
    else work(this.#age());
  }

  #age(): number {
    const now = performance.now();
    if (this.#began === undefined) {
      this.#began = now;
      setImmediate(() => this.#end());
    }
    return now - this.#began;
  }

  #end(): void {
    const moreMayWait = this.#accepted && this.#age() < this.longestHoldMs;
    const backlogSince = this.#backlogSince ?? Infinity;
    if (!this.#accepted) this.#backlogSince = undefined;
    this.#accepted = false;
    if (moreMayWait) {
      setImmediate(() => this.#end());
      return;
    }
    const held = this.#held ?? [];
    this.#held = undefined;
    // The first is spared the backlog's age, so that some are served however many connections arrive.
    held.forEach((work, place) => {
      work(Math.max(this.#age(), place === 0 ? 0 : performance.now() - backlogSince));
    });
    this.#began = undefined;
  }
}
