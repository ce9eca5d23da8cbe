/** Lists and predictions for held-out users, from the recommender that a server would run, on a thread of the pool. */
import { Catalogue, type CatalogueFacts } from '../../catalogue/catalogue.js';
import type { Interactions, ItemKey } from '../../domain.js';
import { averagePrecision, hitRate, ndcg, precision, recall } from '../../evaluation/metrics.js';
import type { Model } from '../../model/model.js';
import { defineTask, type RowRange } from '../../pool/pool.js';
import { fillRows } from '../../lists/fill-rows.js';
import type { ListOptions, Strategy } from '../../lists/options.js';
import { Recommender } from '../../lists/recommender.js';
import { latestOf } from '../../signals/time-quantiles.js';
import { historyOf } from '../fit/catalogue.js';
import { bestRowsFor, type ItemToItem } from './item-to-item.js';

export const LIST_METRICS = { ndcg, precision, recall, map: averagePrecision, hitRate };

/** `popular` is the best sellers. */
export type Contender = Strategy | 'item-to-item' | 'popular';

/** All of it is shared, so it costs little to send with every task. */
export interface Served {
  /** Tells one model from the next. */
  id: string;
  model: Model;
  facts: CatalogueFacts;
  train: Interactions;
  itemToItem: ItemToItem;
  defaults: ListOptions;
}

interface Job extends RowRange {
  served: Served;
  test: Interactions;
  users: Int32Array;
}

interface ListJob extends Job {
  contenders: Contender[];
  ks: number[];
  /** For each contender, by item key: the best position that the item has had in any list, from 1. */
  bestPositions: Int32Array[];
}

let opened: { id: string; recommender: Recommender } | undefined;

function recommenderOf({ id, model, facts }: Served): Recommender {
  if (opened?.id !== id) opened = { id, recommender: new Recommender(model, Catalogue.fromFacts(facts)) };
  return opened.recommender;
}

/** Other threads lower the same cells. */
function lowerTo(cells: Int32Array, at: number, value: number): void {
  for (let seen = Atomics.load(cells, at); value < seen;) seen = Atomics.compareExchange(cells, at, seen, value);
}

function listFor(served: Served, contender: Contender, user: number, limit: number): ItemKey[] {
  const { model, train, defaults } = served;
  const history = historyOf(train, user, model.itemKeys);
  // A viewed item could be served again, but it can never be among the held-out rows.
  const excluded = history.map(({ item }) => item);
  if (contender === 'item-to-item') {
    const best = Array.from(bestRowsFor(served.itemToItem, user, limit + history.length), (row) => model.itemKeys[row]);
    const known = new Set(excluded);
    const list = best.filter((item) => !known.has(item));
    const filler = list.length < limit ? listFor(served, 'popular', user, limit) : [];
    return [...new Set(list.concat(filler))].slice(0, limit);
  }
  const row = { list: contender === 'popular' ? 'best-sellers' : 'for-you', limit } as const;
  const options = { strategy: contender === 'popular' ? undefined : contender, explain: false, predict: false };
  // The lists are asked for as of the newest row that the model has seen.
  const context = { time: latestOf(model.signals), history, excluded, options };
  const [{ items }] = fillRows({ recommender: recommenderOf(served), defaults }, [row], context);
  return items.map(({ item }) => item);
}

/** Users × contenders × ks × `LIST_METRICS`. Every row of `test` is relevant. */
export function listScoreRows(job: ListJob): Float64Array {
  const { served, test, contenders, ks, bestPositions } = job;
  const metrics = Object.values(LIST_METRICS);
  const scores: number[] = [];
  for (const user of job.users.subarray(job.start, job.end)) {
    const relevant = new Set(historyOf(test, user, served.model.itemKeys).map(({ item }) => item));
    contenders.forEach((contender, at) => {
      const list = listFor(served, contender, user, Math.max(...ks));
      list.forEach((item, place) => lowerTo(bestPositions[at], item, place + 1));
      for (const k of ks) for (const metric of metrics) scores.push(metric(list, relevant, k));
    });
  }
  return Float64Array.from(scores);
}

/** The predicted less the real stars, for each review in `test`. */
export function servedErrorRows({ served, test, users, start, end }: Job): number[] {
  const { itemKeys } = served.model;
  const recommender = recommenderOf(served);
  return [...users.subarray(start, end)].flatMap((user) => {
    const reviews = historyOf(test, user, itemKeys).filter(({ rating }) => rating !== null);
    const items = reviews.map(({ item }) => item);
    const predicted = recommender.predict(historyOf(served.train, user, itemKeys), items);
    return reviews.map(({ rating }, at) => (predicted[at] ?? NaN) - (rating ?? NaN));
  });
}

export const listScoreTask = defineTask(import.meta.url, listScoreRows);
export const servedErrorTask = defineTask(import.meta.url, servedErrorRows);
