/** A search that walks a grid of settings uphill, within a budget. */

/** In units of `workOf`: under a minute on two cores. Counting work, not seconds, keeps a run repeatable. */
const WORK_BUDGET = 50e9;
/** On a machine so slow that the work takes longer than this, the best so far is taken. */
const MOST_SECONDS = 300;
const MOST_TRIALS = 24;

/** Roughly the multiplications of a fit, over the width of a vector unit. */
export function workOf(
  entries: number,
  rows: number,
  { rank, iterations }: { rank: number; iterations: number },
): number {
  return iterations * rank * (entries + (rows * rank) / 16);
}

/** A place on the grid: an index along each axis. */
export type Point = number[];

export interface Landscape<Settings> {
  /** Undefined off the grid. */
  settingsAt(point: Point): Settings | undefined;
  workOf(settings: Settings): number;
  /** Higher is better. */
  score(settings: Settings): Promise<number>;
}

export class Climb<Settings> {
  readonly tried: { settings: Settings; score: number }[] = [];
  readonly #landscape: Landscape<Settings>;
  readonly #onProgress: (fraction: number) => void;
  readonly #seen = new Set<string>();
  readonly #deadline = performance.now() + MOST_SECONDS * 1000;
  #work = 0;
  #best: { point: Point; settings: Settings; score: number } | undefined;

  constructor(landscape: Landscape<Settings>, onProgress: (fraction: number) => void) {
    this.#landscape = landscape;
    this.#onProgress = onProgress;
  }

  get best(): Settings | undefined {
    return this.#best?.settings;
  }

  /** Says whether the point is the new best. One that was tried before, or that the budget cannot pay for, is not. */
  async visit(point: Point): Promise<boolean> {
    const settings = this.#landscape.settingsAt(point);
    if (!settings || this.#seen.has(JSON.stringify(settings))) return false;
    const work = this.#work + this.#landscape.workOf(settings);
    const spent = work > WORK_BUDGET || this.tried.length === MOST_TRIALS || performance.now() > this.#deadline;
    if (spent && this.#best) return false;
    this.#seen.add(JSON.stringify(settings));
    this.#work = work;
    const score = await this.#landscape.score(settings);
    this.tried.push({ settings, score });
    this.#onProgress(Math.min(1, Math.max(work / WORK_BUDGET, this.tried.length / MOST_TRIALS)));
    if (this.#best && !(score > this.#best.score)) return false;
    this.#best = { point, settings, score };
    return true;
  }

  /** Takes each step for as long as it leads up, until none does. */
  async ascend(steps: Point[]): Promise<void> {
    for (let moved = true; moved;) {
      moved = false;
      for (const step of steps) {
        while (this.#best && (await this.visit(this.#best.point.map((index, axis) => index + step[axis]))))
          moved = true;
      }
    }
  }
}
