/** Cases: what shoppers asked after the first stage was fitted, and what they went on to choose. */
import { Action, type HistoryEntry, type Interactions } from '../domain.js';
import type { SignalArrays } from '../signals/index.js';
import { historyIn } from '../signals/log.js';

/** Items are rows. */
export interface Case {
  /** Who asks. A guest has a negative number of their own. */
  shopper: number;
  /** The history is the fold's entries from `start` up to `end`. */
  start: number;
  end: number;
  /** The items that the list is about, such as a cart's, and when it was asked for. */
  basket?: { items: number[]; time: number };
  wanted: number[];
  /** How much it counts in learning. 1 unless given. */
  weight?: number;
}

/** A first stage, and cases whose answers it has not seen. */
export interface Fold {
  /** Fits it when it is first asked for. */
  signals: () => Promise<SignalArrays>;
  entries: Interactions;
  training: Case[];
  /** Of other shoppers than `training`. They only ever score. */
  validation: Case[];
}

/** The history, and after it the basket. */
export function entriesOf({ start, end, basket }: Case, entries: Interactions): HistoryEntry[] {
  const history = historyIn(entries, start, end);
  if (basket)
    for (const item of basket.items) history.push({ item, rating: null, actions: Action.cart, time: basket.time });
  return history;
}
