import type { Eligibility } from '../../catalogue/eligibility.js';
import type { ItemKey } from '../../domain.js';
import { addon } from '../../linalg/addon.js';
import { ScratchBuffer } from '../../linalg/scratch-buffer.js';
import { blendScorer, factorScorer, type Scorer } from '../../ranker/scorer.js';
import { LIST_TASKS, type ListTask } from '../../ranker/tasks/task.js';
import { CandidateFinder } from '../../signals/candidates.js';
import { FROM_FACTORS } from '../../signals/factors/signal.js';
import { HISTORY_DEPTH, type Interaction, type Interest, interestsOf, REPEAT_DEPTH } from '../../signals/history.js';
import { isOwned } from '../../signals/interest.js';
import { VISIT_GAP } from '../../signals/log.js';
import { latestOf } from '../../signals/time-quantiles.js';
import { UserProfile } from '../../signals/user-profile.js';
import type { ColdStartItems } from './cold-start.js';
import { byScore, type Candidate } from '../list.js';
import { DEFAULT_NEW_ITEM_SHARE } from '../../settings/lists.js';
import { withNewItems } from '../new-items.js';
import { usualInterval } from './due.js';
import type { OpenModel } from './open-model.js';
import { MOST_REASONS, ReasonFinder } from './reasons.js';
import { withRevisitsMarkedDown } from './revisits.js';
import { beginStep } from '../steps.js';
import { RANKED_DEPTH, type Tier } from '../tiers.js';

/** The first tier of a list by factors alone. */
const FIRST_DEPTH = 100;

/** One shopper's view of the model, valid until the next is made. */
export interface Shopper {
  tiers(eligibility: Eligibility): Tier[];
  /** Those of the given items that the model can judge, best first. */
  order(items: ItemKey[]): Candidate[];
  reasons(page: Candidate[]): ItemKey[][];
}

interface Ranker {
  scorer: Scorer;
  finder: CandidateFinder;
}

export interface Asking {
  /** By the factors alone. */
  als?: boolean;
  /** Whether what was bought or seen is ranked on its merit. */
  repeat?: boolean;
  /** Unless given, the history says which. */
  task?: ListTask;
  newItemShare?: number;
}

/** Turns a history into ranked candidates: profile, candidates, scores, reasons. */
export class PersonalRanking {
  readonly #model: OpenModel;
  readonly #coldStart: ColdStartItems;
  readonly #profile: UserProfile;
  readonly #reasons: ReasonFinder;
  readonly #byFactors: Scorer;
  readonly #scores = new ScratchBuffer();
  #places = new Int32Array(0);
  /** By row of the model. Zero between calls. */
  readonly #rowNumbers: Int32Array;
  /** The general one is under `undefined`. */
  readonly #rankers = new Map<ListTask | undefined, Ranker>();

  constructor(model: OpenModel, coldStart: ColdStartItems) {
    const { signals, ranker, taskRankers } = model.stored;
    this.#model = model;
    this.#coldStart = coldStart;
    this.#rowNumbers = new Int32Array(model.stored.itemKeys.length);
    this.#profile = new UserProfile(signals);
    this.#reasons = new ReasonFinder(signals);
    this.#byFactors = factorScorer(signals);
    for (const task of [undefined, ...LIST_TASKS]) {
      const network = task ? taskRankers?.[task] : ranker;
      if (network)
        this.#rankers.set(task, {
          scorer: blendScorer(signals, network),
          finder: new CandidateFinder(signals, network.features),
        });
    }
  }

  serves(task: ListTask): boolean {
    return this.#rankers.has(task);
  }

  /** The days after which people buy an item again, or NaN. */
  usualInterval(item: ItemKey): number {
    return usualInterval(this.#model, item);
  }

  /** Null when the history shows no interest in anything that the model can place. */
  shopper(interactions: Interaction[], asking: Asking): Shopper | null {
    const { als = false, repeat = false, task: asked, newItemShare = DEFAULT_NEW_ITEM_SHARE } = asking;
    const task = als
      ? undefined
      : [asked ?? this.#taskOf(interactions, repeat)].find((each) => this.#rankers.has(each));
    const depth = task ? REPEAT_DEPTH : HISTORY_DEPTH;
    const interests = interestsOf(interactions, this.#model.stored.interest, (item) => this.#rowFor(item), depth);
    if (interests.length === 0) return null;
    const profile = this.#profile.read(interests);
    const ranker = als ? undefined : this.#rankers.get(task);
    const scorer = ranker?.scorer ?? this.#byFactors;
    const onMerit = task === 'cart' || (repeat && task === 'next-click');
    return {
      tiers: (eligibility) =>
        this.#tiers(profile, ranker, eligibility).map((tier) => {
          const known = onMerit ? tier : withRevisitsMarkedDown(tier, interactions);
          return (wanted) => this.#withNewItems(known(wanted), interests, newItemShare, eligibility);
        }),
      order: (items) => this.#order(profile, scorer, items),
      reasons: (page) => this.#explain(interests, profile, scorer, page, task === 'next-order'),
    };
  }

  /** A shopper who has been looking around since the training is on a visit. Otherwise a customer's order is next. */
  #taskOf(interactions: Interaction[], repeat: boolean): ListTask | undefined {
    if (!this.#model.stored.taskRankers) return undefined;
    let [looked, owned, customer] = [-Infinity, -Infinity, false];
    for (const { rating, actions, time, purchases, views } of interactions) {
      const lastBought = purchases?.reduce((latest, each) => Math.max(latest, each)) ?? -Infinity;
      if (views > 0 && (!isOwned(rating, actions) || (Number.isNaN(rating) && time > lastBought)))
        looked = Math.max(looked, time);
      else if (isOwned(rating, actions)) owned = Math.max(owned, time);
      customer ||= purchases !== null;
    }
    const visiting = looked > owned && (!customer || looked > latestOf(this.#model.signals) - VISIT_GAP);
    if (visiting && this.serves('next-click')) return 'next-click';
    return customer ? (repeat ? 'next-order' : 'next-new') : undefined;
  }

  #rowFor(item: ItemKey): number {
    const row = this.#model.rowOf(item);
    return row >= 0 ? row : (this.#coldStart.standInFor(item)?.row ?? -1);
  }

  #tiers(profile: UserProfile, ranker: Ranker | undefined, eligibility: Eligibility): Tier[] {
    const model = this.#model;
    const nearest = (count: number): Int32Array => {
      if (!profile.vectors.fitted) return new Int32Array(0);
      beginStep('nearest');
      const { items } = model.nearest(
        ranker ? profile.vectors.searchVector() : profile.vectors.user,
        count,
        eligibility,
      );
      beginStep('candidates');
      return items;
    };
    const rank = (rows: Int32Array): Candidate[] => this.#rank(profile, ranker?.scorer ?? this.#byFactors, rows);
    const first = (): Int32Array => {
      beginStep('candidates');
      return (
        ranker?.finder.find(profile, () => nearest(FROM_FACTORS), model.rowFilter(eligibility)) ?? nearest(FIRST_DEPTH)
      );
    };
    return [() => rank(first()), () => rank(nearest(RANKED_DEPTH))];
  }

  #rank(profile: UserProfile, scorer: Scorer, rows: Int32Array): Candidate[] {
    beginStep('scores');
    const scores = this.#scores.reserve(rows.length);
    scorer(profile, rows, scores);
    beginStep('page');
    if (this.#places.length < rows.length) this.#places = new Int32Array(rows.length);
    const order = this.#places.subarray(0, rows.length);
    addon.orderByScore(order, scores);
    const found: Candidate[] = [];
    for (let at = 0; at < order.length; at++) found.push(this.#candidate(profile, rows[order[at]], scores[order[at]]));
    return found;
  }

  #withNewItems(ranked: Candidate[], interests: Interest[], share: number, { accepts }: Eligibility): Candidate[] {
    const byRow = this.#coldStart.byRow();
    if (byRow.size === 0) return ranked;
    return withNewItems(ranked, {
      share,
      salt: interests.reduce((sum, { item }) => (sum + Math.imul(item, item + 7919)) | 0, 0),
      borrowersOf: ({ item: standIn, score }) =>
        (byRow.get(this.#model.rowOf(standIn)) ?? [])
          .filter(({ item }) => accepts(item))
          .map(({ item, similarity }) => ({ item, score: borrowed(score, similarity), source: 'content' })),
    });
  }

  #candidate(profile: UserProfile, row: number, score: number): Candidate {
    const byPeople = profile.vectors.fitted && this.#model.signals.inverseNorms[row] > 0;
    return { item: this.#model.stored.itemKeys[row], score, source: byPeople ? 'personal' : 'content' };
  }

  /** The distinct rows of some items, and where each item's row is among them (−1 without one). */
  #rowsOf(items: ItemKey[]): { rows: Int32Array; places: number[] } {
    const numbers = this.#rowNumbers;
    const rows: number[] = [];
    const places = items.map((item) => {
      const row = this.#rowFor(item);
      return row < 0 ? -1 : (numbers[row] ||= rows.push(row)) - 1;
    });
    for (const row of rows) numbers[row] = 0;
    return { rows: new Int32Array(rows), places };
  }

  #order(profile: UserProfile, scorer: Scorer, items: ItemKey[]): Candidate[] {
    const { rows, places } = this.#rowsOf(items);
    beginStep('scores');
    const scores = this.#scores.reserve(rows.length);
    scorer(profile, rows, scores);
    beginStep('page');
    const found: Candidate[] = [];
    items.forEach((item, at) => {
      const place = places[at];
      if (place < 0) return;
      if (this.#model.rowOf(item) >= 0) return void found.push(this.#candidate(profile, rows[place], scores[place]));
      const score = borrowed(scores[place], this.#coldStart.standInFor(item)?.similarity ?? 0);
      found.push({ item, score, source: 'content' });
    });
    return found.sort(byScore);
  }

  /** Where purchases are counted, a repeat is its own first reason. */
  #explain(
    interests: Interest[],
    profile: UserProfile,
    scorer: Scorer,
    page: Candidate[],
    repeats: boolean,
  ): ItemKey[][] {
    const { rows, places } = this.#rowsOf(page.map(({ item }) => item));
    const reasons = rows.length > 0 ? this.#reasons.find(interests, profile, scorer, rows) : [];
    const bought = repeats
      ? new Set(interests.filter(({ interaction }) => interaction.purchases).map(({ item }) => item))
      : null;
    return page.map(({ item, source }, at) => {
      if (source !== 'personal' && source !== 'content') return [];
      const others = reasons[places[at]]?.filter((reason) => reason !== item) ?? [];
      return bought?.has(item) ? [item, ...others].slice(0, MOST_REASONS) : others;
    });
  }
}

/** A cold-start item scores a little under the item that stands in for it, and further under the less they are alike. */
function borrowed(score: number, similarity: number): number {
  return score * (0.75 + 0.24 * similarity);
}
