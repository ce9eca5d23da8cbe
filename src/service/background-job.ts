import { setTimeout as sleep } from 'node:timers/promises';
import { SessionLock } from '../store/connection/session-lock.js';
import type { Service } from './service.js';

const BRIEF_MS = 1500;

type Work = (signal: AbortSignal) => Promise<unknown>;

/** Work that a request sets off and does not wait for. Under `lock`, one piece runs at a time across all servers. */
export class BackgroundJob {
  readonly #stopping = new AbortController();
  #running: Promise<void> | undefined;

  constructor(
    private readonly service: Service,
    private readonly lock: number,
    private readonly complaint: string,
  ) {}

  get running(): boolean {
    return this.#running !== undefined;
  }

  /** Does nothing while earlier work runs, here or elsewhere. A fault is logged. */
  start(work: Work): void {
    this.#running ??= this.#run(work)
      .catch((err: unknown) => {
        if (!this.#stopping.signal.aborted) this.service.log.warn({ err }, this.complaint);
      })
      .finally(() => {
        this.#running = undefined;
      });
  }

  /** Lets a request give the result of quick work, without making it wait for slow work. */
  async waitBriefly(): Promise<void> {
    await Promise.race([this.#running, sleep(BRIEF_MS, undefined, { ref: false })]);
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#running;
  }

  async #run(work: Work): Promise<void> {
    const held = await SessionLock.take(this.service.longWork, this.lock);
    if (held) await work(this.#stopping.signal).finally(() => held.release());
  }
}
