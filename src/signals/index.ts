import { attributes } from './attributes/signal.js';
import { context } from './context.js';
import { cooccurrence } from './cooccurrence/signal.js';
import { factors } from './factors/signal.js';
import { orders } from './orders/signal.js';
import { popularity } from './popularity.js';
import { repeats } from './repeats/signal.js';
import type { Feature, FitInput, Signal, Task } from './signal.js';
import { text } from './text/signal.js';
import { type Timeline, timeQuantilesOf } from './time-quantiles.js';
import { visits } from './visits.js';

/** Every kind of evidence, in the order in which they are fitted and put candidates forward. */
const ALL = [factors, cooccurrence, text, popularity, context, attributes, orders, repeats, visits] as const;

type StoredBy<Signals> = Signals extends readonly [{ fit(input: FitInput): Promise<infer Stored> }, ...infer Rest]
  ? Stored & StoredBy<Rest>
  : unknown;

/** The first stage of a model: all that candidates and their features are made of. */
export type SignalArrays = Timeline & StoredBy<typeof ALL>;

type AnySignal = Omit<Signal<SignalArrays>, 'fit'>;
const SIGNALS: readonly AnySignal[] = ALL;

/** Those that a task's ranker reads, or the general one. */
export function signalsFor(task?: Task): AnySignal[] {
  return SIGNALS.filter(({ tasks }) => !tasks || (task && tasks.includes(task)));
}

export const featuresFor = (task?: Task): Feature[] => signalsFor(task).flatMap(({ features }) => features);

export const featureNames = (task?: Task): string[] => featuresFor(task).map(({ name }) => name);

export const FEATURES: readonly Feature[] = SIGNALS.flatMap(({ features }) => features);

export async function fitSignals(
  input: Omit<FitInput, 'timeQuantiles'>,
  tasks: readonly Task[] = [],
): Promise<SignalArrays> {
  const timeline = { ordered: input.ordered, timeQuantiles: timeQuantilesOf(input.interests) };
  const parts: object[] = [];
  for (const signal of ALL) {
    const log = signal.tasks?.some((task) => tasks.includes(task)) ? input.log : null;
    parts.push(await signal.fit({ ...input, ...timeline, log }));
  }
  return Object.assign({}, timeline, ...parts);
}
