/** Which rows are held out, which of them count as relevant, and whose lists are scored. */
import { type InterestType, type Interactions, ShopError, Action } from '../domain.js';
import { seededHash } from './random.js';
import { cutTime, hasTimes, kFold, leaveLastOut, partition, type Split, splitByTime, splitPerUser } from './splits.js';

export const SPLITS = ['time', 'leave-last-out', 'per-user', 'k-fold'] as const;

export interface Plan {
  /** With `file`, the test rows are given, and all of the shop's are trained on. */
  split: (typeof SPLITS)[number] | 'file';
  /** Both are shares of all rows. */
  testShare: number;
  validationShare: number;
  /** For the time split, in place of `testShare`: the Unix second after which rows are test rows. */
  cut?: number;
  folds: number;
  seed: number;
  /** The share of users who are scored. All are trained on. */
  sample: number;
  relevantRating: number;
  /** The weakest event that makes an unrated item relevant. */
  relevantEvent: InterestType;
}

export const DEFAULT_PLAN = { testShare: 0.1, validationShare: 0.1, folds: 5, sample: 1, relevantRating: 4 };

const SIGNALS_FROM: Record<InterestType, number> = {
  view: Action.view | Action.cart | Action.purchase,
  cart: Action.cart | Action.purchase,
  purchase: Action.purchase,
};

/** Purchases, unless the shop has neither them nor reviews. */
function strongestEvent({ rating, actions }: Interactions): InterestType {
  if (actions.some((bits, entry) => bits & Action.purchase || !Number.isNaN(rating[entry]))) return 'purchase';
  return actions.some((bits) => bits & Action.cart) ? 'cart' : 'view';
}

/** Fills in what was not asked for, from the data where that decides. */
export function planFor(data: Interactions, asked: Partial<Plan> & { seed: number }): Plan {
  if (data.item.length === 0) {
    throw new ShopError('no_data', 'There are no reviews or events to hold out. Import or post some first.');
  }
  const {
    split = asked.cut !== undefined || hasTimes(data) ? 'time' : 'per-user',
    relevantEvent = strongestEvent(data),
  } = asked;
  return { ...DEFAULT_PLAN, ...asked, split, relevantEvent };
}

function holdOnce(data: Interactions, { split, seed, cut }: Plan, share: number): Split {
  if (split === 'time') return splitByTime(data, cut ?? cutTime(data, share));
  return split === 'leave-last-out' ? leaveLastOut(data, seed) : splitPerUser(data, share, seed);
}

function* foldsOf(data: Interactions, { folds, seed }: Plan): Generator<Split> {
  for (let fold = 0; fold < folds; fold++) yield kFold(data, folds, fold, seed);
}

export function countSplits({ split, folds }: Plan): number {
  return split === 'k-fold' ? folds : 1;
}

/** What `evaluate` trains and scores on. Folds are made one at a time. */
export function testSplits(data: Interactions, plan: Plan): Iterable<Split> {
  return plan.split === 'k-fold' ? foldsOf(data, plan) : [holdOnce(data, plan, plan.testShare)];
}

/** What `tune` trains and scores on. The test rows are set aside first: for k folds, those of the per-user split. */
export function validationSplits(data: Interactions, plan: Plan): Iterable<Split> {
  const { train } = holdOnce(data, plan, plan.testShare);
  // With the same seed, a user's rounding would go the same way twice.
  const inner = { ...plan, seed: plan.seed + 1, cut: undefined };
  if (plan.split === 'k-fold') return foldsOf(train, inner);
  const left = train.item.length / data.item.length;
  return [holdOnce(train, inner, Math.min(0.9, plan.validationShare / (left || 1)))];
}

/** A review decides by its stars alone: a purchase that earned one star is no hit. */
export function relevantRows(test: Interactions, { relevantRating, relevantEvent }: Plan): Interactions {
  const flags = test.actions.map((bits, entry) =>
    Number.isNaN(test.rating[entry])
      ? Number(bits === 0 || (bits & SIGNALS_FROM[relevantEvent]) !== 0)
      : Number(test.rating[entry] >= relevantRating),
  );
  return partition(test, flags).test;
}

function hasRows({ offsets }: Interactions, user: number): boolean {
  return offsets[user + 1] > offsets[user];
}

/** The sampled users that have rows in every one of `parts`, in shared memory. */
export function sampledUsers({ sample, seed }: Plan, ...parts: Interactions[]): Int32Array {
  const chosen = new Int32Array(parts[0].users)
    .map((_, user) => user)
    .filter((user) => seededHash(seed, user, -3) < sample && parts.every((part) => hasRows(part, user)));
  const shared = new Int32Array(new SharedArrayBuffer(chosen.byteLength));
  shared.set(chosen);
  return shared;
}

/** Fewer than two values have no interval. */
export function requireEnough(count: number, what: string): void {
  if (count >= 2) return;
  throw new ShopError(
    'too_little_data',
    `The held-out rows have ${count === 0 ? 'no' : 'only one'} ${what}, which is too little to score. ` +
      'Hold out more, try another --split, raise --sample or lower --relevant-rating.',
  );
}
