import type { Catalogue } from '../catalogue/catalogue.js';
import { Selections } from '../catalogue/filters/selection.js';
import type { HistoryEntry, ItemKey } from '../domain.js';
import type { Model } from '../model/model.js';
import type { ListTask } from '../ranker/tasks/task.js';
import { Predictor } from '../ratings/predictor.js';
import { mergeHistory } from '../signals/history.js';
import { type Likeness, likenessIn } from './diversity.js';
import type { ListKind, Sources } from './kinds/kind.js';
import type { List } from './list.js';
import { ColdStartItems } from './ranking/cold-start.js';
import { type Activity, fallbackTiers } from './ranking/fallbacks.js';
import { OpenModel } from './ranking/open-model.js';
import { PersonalRanking } from './ranking/personal.js';
import { RelatedItems } from './ranking/related.js';
import type { ListRequest } from './request.js';
import { steerPage } from './steering.js';
import { beginStep } from './steps.js';
import { fillPage, type Page, type Tier } from './tiers.js';

/** One model over the live catalogue. Without a model, every list is a fallback. Ask for lists by `fillRows`. */
export class Recommender {
  readonly selections: Selections;
  readonly #sources: Sources;
  readonly #predictor: Predictor | null = null;
  readonly #likeness: Likeness;
  #activity: Activity = { trending: { items: new Int32Array(0), scores: new Float32Array(0) } };

  constructor(
    stored: Model | null,
    readonly catalogue: Catalogue,
  ) {
    this.selections = new Selections(catalogue);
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

  list(kind: ListKind, request: ListRequest): List {
    const { catalogue } = this;
    const { steering, fallback = true, explain = true, predict = true } = request;
    beginStep('profile');
    const plan = kind.plan(this.#sources, request);
    beginStep('page');
    const tiers = plan.filler && fallback ? plan.tiers.concat(plan.filler) : plan.tiers;
    const fill = (from: Tier[], asked: ListRequest): Page => fillPage(from, asked, this.#likeness, catalogue);
    const { page, more } = steering
      ? steerPage(steering, { tiers, accepts: plan.accepts, fill, catalogue }, request)
      : fill(tiers, request);
    beginStep('reasons');
    const reasons = explain ? plan.reasons?.(page) : undefined;
    beginStep('stars');
    const keys = page.map(({ item }) => item);
    const ratings = predict ? this.#predictor?.predict(plan.shopper ?? [], keys) : undefined;
    beginStep('page');
    const items = page.map(({ item, score, source }, at) => {
      const purchase = plan.purchases?.get(item);
      return { item, score, source, because: reasons?.[at] ?? [], predictedRating: ratings?.[at] ?? null, purchase };
    });
    return plan.categories ? { items, categories: plan.categories, more } : { items, more };
  }

  /** Whether one would be bought in place of the other: they share their categories or, without any, read alike. */
  areRivals(item: ItemKey, other: ItemKey): boolean {
    const [own, others] = [item, other].map((key) => this.catalogue.categorySetNumberOf(key));
    return own !== 0 && others !== 0 ? own === others : (this.#sources.related?.readAlike(item, other) ?? false);
  }

  /** Whether the model has a ranker of its own for a task. */
  serves(task: ListTask): boolean {
    return this.#sources.personal?.serves(task) ?? false;
  }

  /** Stars that the owner of a history would give. An unknown item is `undefined`, and gets their usual rating. */
  predict(history: HistoryEntry[], items: (ItemKey | undefined)[]): (number | null)[] {
    return this.#predictor?.predict(mergeHistory(history), items) ?? items.map(() => null);
  }
}
