import type { Catalogue } from '../../catalogue/catalogue.js';
import type { Eligibility } from '../../catalogue/eligibility.js';
import type { ItemKey } from '../../domain.js';
import type { Interaction } from '../../signals/history.js';
import type { Candidate, ListOptions } from '../list.js';
import type { PersonalRanking } from '../ranking/personal.js';
import type { RelatedItems } from '../ranking/related.js';
import type { Tier } from '../tiers.js';

/** What lists are made from. Without a model, `personal` and `related` are null. */
export interface Sources {
  catalogue: Catalogue;
  personal: PersonalRanking | null;
  related: RelatedItems | null;
  /** The tiers that end a list: what is trending, what has sold most, and then whatever else is eligible. */
  fallbacks(eligibility: Eligibility): Tier[];
}

export interface ListPlan {
  /** The list's own evidence. */
  tiers: Tier[];
  /** What fills the page after that, unless the request wants no filler. */
  filler?: Tier[];
  /** Whether an item may stand in this list at all. */
  accepts: (item: ItemKey) => boolean;
  /** Whose stars are predicted; a stranger's unless given. */
  shopper?: Interaction[];
  /** For each item of a page, the items of the history that put it there. */
  reasons?: (page: Candidate[]) => ItemKey[][];
  /** The favourite categories that the list keeps to. */
  categories?: string[];
}

/** A kind of list says where its items come from. The recommender cuts the page. `Subject` is what the list is about. */
export type ListKind<Subject> = (sources: Sources, subject: Subject, options: ListOptions) => ListPlan;
