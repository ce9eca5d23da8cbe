/** Times the steps of a list, for `alsobought profile`. While nobody is timing, a step's mark costs one comparison. */

/** In the order in which they come. */
export const STEPS = {
  profile: "merging the history, and solving for the user's vector",
  nearest: 'searching the factors',
  candidates: "the other signals' candidates",
  scores: "the candidates' features, and the ranker",
  page: 'stored lists, rules, diversity and cutting the page',
  reasons: 'finding `because`',
  stars: 'predicting ratings',
} as const;

export type Step = keyof typeof STEPS;

let listener: ((step: Step) => void) | undefined;

/** The step before it has ended. */
export function beginStep(step: Step): void {
  listener?.(step);
}

/** The milliseconds that `work` spends in each step. It must not wait for anything. */
export function timeSteps(work: () => void): Map<Step, number> {
  const times = new Map<Step, number>();
  let current: Step = 'page';
  let since = performance.now();
  listener = (next) => {
    const now = performance.now();
    times.set(current, (times.get(current) ?? 0) + now - since);
    [current, since] = [next, now];
  };
  try {
    work();
    beginStep('page');
  } finally {
    listener = undefined;
  }
  return times;
}
