/** Keeps the time of each phase of a run, and turns progress in a phase into progress in the run. */
import type { Training, TrainingProgress } from '../../store/models/training-records.js';
import { FIT_PHASES } from '../fit/types.js';

export const PHASES = ['snapshot', 'categories', ...FIT_PHASES, 'storing'] as const;
type Phase = (typeof PHASES)[number];

/** Rough shares of a run's time, in percent. They only steer the progress figure. */
const SHARES: Record<Phase, number> = {
  snapshot: 5,
  categories: 3,
  text: 7,
  tuning: 25,
  ranker: 25,
  als: 12,
  ratings: 8,
  cooccurrence: 4,
  indexes: 8,
  storing: 3,
};

const REPORT_EVERY_MS = 100;

export class PhaseClock {
  private phase: Phase = PHASES[0];
  private since = performance.now();
  private reportedAt = -Infinity;
  private progress = 0;
  private readonly elapsed: Training['seconds'] = {};

  constructor(private readonly onProgress: (state: TrainingProgress) => void) {}

  at(phase: Phase, fraction = 0): void {
    const seconds = this.seconds();
    if (phase === this.phase && this.since - this.reportedAt < REPORT_EVERY_MS) return;
    this.phase = phase;
    this.reportedAt = this.since;
    const before = PHASES.slice(0, PHASES.indexOf(phase)).reduce((sum, earlier) => sum + SHARES[earlier], 0);
    this.progress = Math.max(this.progress, Math.floor(before + SHARES[phase] * fraction) / 100);
    this.onProgress({ phase, fraction: this.progress, seconds });
  }

  /** So far, to the millisecond, in the order of the phases. */
  seconds(): Training['seconds'] {
    const now = performance.now();
    this.elapsed[this.phase] = (this.elapsed[this.phase] ?? 0) + (now - this.since) / 1000;
    this.since = now;
    const begun = PHASES.filter((phase) => phase in this.elapsed);
    return Object.fromEntries(begun.map((phase) => [phase, Math.round(this.elapsed[phase] * 1000) / 1000]));
  }
}
