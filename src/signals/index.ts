import { attributes } from './attributes/signal.js';
import { context } from './context.js';
import { cooccurrence } from './cooccurrence/signal.js';
import { factors } from './factors/signal.js';
import { basket } from './orders/basket.js';
import { demand } from './orders/demand.js';
import { firstBuyers } from './orders/first-buyers.js';
import { byBuyer } from './orders/sales.js';
import { companions, sales } from './orders/signal.js';
import { popularity } from './popularity.js';
import { repeats } from './repeats/signal.js';
import type { Feature, FitInput, Signal } from './signal.js';
import { text } from './text/signal.js';
import { type Timeline, timeQuantilesOf } from './time-quantiles.js';
import { visits } from './visits.js';

/** Every kind of evidence, in the order in which they are fitted and put candidates forward. */
const ALL = [
  factors,
  cooccurrence,
  text,
  popularity,
  context,
  attributes,
  companions,
  sales,
  demand,
  firstBuyers,
  basket,
  repeats,
  visits,
] as const;

type StoredBy<Signals> = Signals extends readonly [{ fit(input: FitInput): Promise<infer Stored> }, ...infer Rest]
  ? Stored & StoredBy<Rest>
  : unknown;

/** The first stage of a model: all that candidates and their features are made of. */
export type SignalArrays = Timeline & StoredBy<typeof ALL>;

type AnySignal = Omit<Signal<SignalArrays>, 'fit'>;
const SIGNALS: readonly AnySignal[] = ALL;

export const FEATURES: readonly Feature[] = SIGNALS.flatMap(({ features }) => features);

/** The signals that make any of some features. A ranker's candidates come from the signals whose features it reads. */
export function signalsOf(names: readonly string[]): AnySignal[] {
  return SIGNALS.filter(({ features }) => features.some(({ name }) => names.includes(name)));
}

export const namesOf = (...signals: Pick<AnySignal, 'features'>[]): string[] =>
  signals.flatMap(({ features }) => features.map(({ name }) => name));

/** `read` names the features that rankers will ask for. */
export async function fitSignals(
  input: Omit<FitInput, 'timeQuantiles' | 'isRead'>,
  read: readonly string[],
): Promise<SignalArrays> {
  const timeline = { ordered: input.ordered, timeQuantiles: timeQuantilesOf(input.interests) };
  const common = { ...input, ...timeline, orders: byBuyer(input.orders) };
  const parts: object[] = [];
  for (const signal of ALL) parts.push(await signal.fit({ ...common, isRead: signalsOf(read).includes(signal) }));
  return Object.assign({}, timeline, ...parts);
}
