/** The rows that a run keeps from its first stage, to tune on, to teach the ranker, and to judge the result. */
import { Action, type Interactions } from '../domain.js';
import { seededHash } from '../evaluation/random.js';
import { partition, type Split } from '../evaluation/splits.js';
import { toShared } from '../pool/shared.js';
import { interestOf, type InterestWeights } from '../signals/interest.js';

/** A ranker of a thousand weights learns little from more users than this. */
const MOST_USERS = 24_000;
/** Without times, this share of a user's entries is held out. */
const RANDOM_SHARE = 0.2;
/** With so many users who came back, those who placed just one order are not held out. */
const ENOUGH_RETURNING = 50;
/** This share of the shoppers is held out for validation. The ranker learns from the others. */
export const VALIDATION_SHARE = 0.2;
const MOST_VALIDATION_USERS = 3000;

export interface Holdout extends Split {
  /** Those with rows in `test`, in a random order. */
  users: Int32Array;
}

/** The entries of a user's last visit, or some at random where that visit is all there is or no time is known. */
function entriesToHold(data: Interactions, user: number, liked: number[], ordered: boolean, seed: number): number[] {
  const lastTime = data.time[liked[liked.length - 1]];
  const lastVisit = ordered ? liked.filter((entry) => data.time[entry] === lastTime) : [];
  if (lastVisit.length > 0 && lastVisit.length < liked.length) return lastVisit;
  const order = (entry: number): number => seededHash(seed, user, data.item[entry]);
  return liked.toSorted((a, b) => order(a) - order(b)).slice(0, Math.max(1, Math.round(liked.length * RANDOM_SHARE)));
}

/**
 * One line of an order foretells the next as a companion, not as a taste. A ranker that learned from such users would
 * take every short history for a cart.
 */
function placedOneOrder({ offsets, actions, time }: Interactions, user: number, orderSpan: number): boolean {
  const [start, end] = [offsets[user], offsets[user + 1]];
  return (
    time[end - 1] - time[start] <= orderSpan && actions.subarray(start, end).some((each) => each & Action.purchase)
  );
}

/**
 * Only entries that show interest are held out, and each user keeps at least one. An order, with the browsing
 * that led to it, takes up to `orderSpan` seconds.
 */
export function holdOut(
  data: Interactions,
  weights: InterestWeights,
  ordered: boolean,
  seed: number,
  orderSpan = 0,
): Holdout {
  const draws = Float64Array.from({ length: data.users }, (_, user) => seededHash(seed, user, -1));
  const everyone = Int32Array.from(draws.keys()).filter((user) => data.offsets[user + 1] - data.offsets[user] >= 2);
  const returning = everyone.filter((user) => !placedOneOrder(data, user, orderSpan));
  const candidates = (returning.length >= ENOUGH_RETURNING ? returning : everyone).sort(
    (a, b) => draws[a] - draws[b] || a - b,
  );
  const isTest = new Uint8Array(data.item.length);
  const users: number[] = [];
  for (const user of candidates) {
    const liked: number[] = [];
    for (let entry = data.offsets[user]; entry < data.offsets[user + 1]; entry++) {
      if (interestOf(weights, data.rating[entry], data.actions[entry]) > 0) liked.push(entry);
    }
    if (liked.length < 2) continue;
    for (const entry of entriesToHold(data, user, liked, ordered, seed)) isTest[entry] = 1;
    if (users.push(user) === MOST_USERS) break;
  }
  return { ...partition(data, isTest), users: toShared(Int32Array.from(users)) };
}

/** The held-out users in two parts: the first may be learned from and tuned on, and the second only judges. */
export function divide({ train, test, users }: Holdout): { training: Holdout; validation: Holdout } {
  const size = Math.min(MOST_VALIDATION_USERS, Math.floor(users.length * VALIDATION_SHARE));
  return {
    training: { train, test, users: users.subarray(size) },
    validation: { train, test, users: users.subarray(0, size) },
  };
}
