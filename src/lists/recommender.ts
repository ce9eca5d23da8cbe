import type { Catalogue } from '../catalogue/catalogue.js';
import type { HistoryEntry, ItemKey } from '../domain.js';
import type { Model } from '../model/model.js';
import { Predictor } from '../ratings/predictor.js';
import { mergeHistory } from '../signals/history.js';
import type { Task } from '../signals/signal.js';
import { ColdStartItems } from './ranking/cold-start.js';
import { type Likeness, likenessIn } from './diversity.js';
import type { Draft } from './ranking/draft.js';
import { type Activity, fallbackTiers } from './ranking/fallbacks.js';
import { KINDS, type Subjects } from './kinds/index.js';
import type { Sources } from './kinds/kind.js';
import type { List, ListOptions } from './list.js';
import { OpenModel } from './ranking/open-model.js';
import { PersonalRanking } from './ranking/personal.js';
import { RelatedItems } from './ranking/related.js';
import { steerPage } from './steering.js';
import { fillPage, type Page, type Tier } from './tiers.js';

/**
 * Every kind of list, from one model and the live catalogue. It does no I/O, so HTTP, batch lists and evaluation all
 * get their lists from here. Without a model, every list is a fallback.
 */
export class Recommender {
  readonly #sources: Sources;
  readonly #predictor: Predictor | null = null;
  readonly #likeness: Likeness;
  #activity: Activity = { trending: { items: new Int32Array(0), scores: new Float32Array(0) } };

  constructor(stored: Model | null, catalogue: Catalogue) {
    const model = stored && new OpenModel(stored);
    this.#likeness = likenessIn(catalogue, model);
    this.#sources = {
      catalogue,
      personal: null,
      related: null,
      fallbacks: (eligibility) => fallbackTiers(catalogue, model, this.#activity, eligibility),
    };
    if (!model) return;
    const coldStart = new ColdStartItems(catalogue, model);
    this.#sources.personal = new PersonalRanking(model, coldStart);
    this.#sources.related = new RelatedItems(model, coldStart);
    const { signals, ratings } = model.stored;
    this.#predictor = ratings && new Predictor(signals, ratings, (item) => model.rowOf(item));
  }

  setActivity(activity: Activity): void {
    this.#activity = activity;
  }

  /** A `draft` is given where the shopper's history lacks its old reviews. */
  list<Name extends keyof Subjects>(kind: Name, subject: Subjects[Name], options: ListOptions, draft?: Draft): List {
    const plan = KINDS[kind](this.#sources, subject, options);
    const planned = plan.filler && options.fallback !== false ? plan.tiers.concat(plan.filler) : plan.tiers;
    const shoppersDraft = plan.shopper && draft;
    const tiers = shoppersDraft?.recall(planned, plan.accepts) ?? planned;
    const { catalogue } = this.#sources;
    const fill = (from: Tier[], asked: ListOptions): Page => fillPage(from, asked, this.#likeness, catalogue);
    const { page, more } = options.steering
      ? steerPage(options.steering, { tiers, accepts: plan.accepts, fill, catalogue }, options)
      : fill(tiers, options);
    const { explain = true, predict = true } = draft?.isRough ? { explain: false, predict: false } : options;
    const reasons = explain ? plan.reasons?.(page) : undefined;
    const keys = page.map(({ item }) => item);
    const ratings = predict ? this.#predictor?.predict(plan.shopper ?? [], keys) : undefined;
    const items = page.map(({ item, score, source }, at) => {
      return { item, score, source, because: reasons?.[at] ?? [], predictedRating: ratings?.[at] ?? null };
    });
    const list = plan.categories ? { items, categories: plan.categories, more } : { items, more };
    shoppersDraft?.add(list);
    return list;
  }

  /** Whether the model has a ranker of its own for a task. */
  serves(task: Task): boolean {
    return this.#sources.personal?.serves(task) ?? false;
  }

  /** Stars that the owner of a history would give. An unknown item is `undefined`, and gets their usual rating. */
  predict(history: HistoryEntry[], items: (ItemKey | undefined)[]): (number | null)[] {
    return this.#predictor?.predict(mergeHistory(history), items) ?? items.map(() => null);
  }
}
