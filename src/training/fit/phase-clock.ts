import type { FitContext, FitPhase } from './types.js';

/** Times the phases of a fit, one after another, and passes on their progress. */
export class PhaseClock {
  readonly #seconds = { text: 0, tuning: 0, ranker: 0, als: 0, ratings: 0, cooccurrence: 0, indexes: 0 };
  readonly #onProgress: FitContext['onProgress'];
  #running: { phase: FitPhase; since: number } | null = null;

  constructor(onProgress: FitContext['onProgress']) {
    this.#onProgress = onProgress;
  }

  /** Ends the phase before. Gives the function that takes the new one's progress, from 0 to 1. */
  begin(phase: FitPhase): (fraction: number) => void {
    this.stop();
    this.#running = { phase, since: performance.now() };
    this.#onProgress?.(phase, 0);
    return (fraction) => this.#onProgress?.(phase, fraction);
  }

  stop(): Record<FitPhase, number> {
    if (this.#running) this.#seconds[this.#running.phase] += (performance.now() - this.#running.since) / 1000;
    this.#running = null;
    return this.#seconds;
  }
}
