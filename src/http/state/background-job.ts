import type { Logger } from 'pino';

/** Work that a request sets off and does not wait for. One piece runs at a time, and a fault is logged. */
export class BackgroundJob {
  readonly #stopping = new AbortController();
  #running: Promise<void> | undefined;

  constructor(
    private readonly log: Logger,
    private readonly complaint: string,
  ) {}

  get running(): boolean {
    return this.#running !== undefined;
  }

  /** Ignores `work` while earlier work runs. Resolves when the piece in hand ends, and never rejects. */
  start(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const { signal } = this.#stopping;
    this.#running ??= work(signal)
      .catch((err: unknown) => {
        if (!signal.aborted) this.log.warn({ err }, this.complaint);
      })
      .finally(() => {
        this.#running = undefined;
      });
    return this.#running;
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#running;
  }
}
