import type { Catalogue } from '../../catalogue/catalogue.js';
import type { Eligibility } from '../../catalogue/eligibility.js';
import type { CountedKind, ItemKey } from '../../domain.js';
import { type Interaction, mergeHistory, ownedItems } from '../../signals/history.js';
import type { Candidate, Purchase } from '../list.js';
import type { OptionName } from '../options.js';
import type { PersonalRanking } from '../ranking/personal.js';
import type { RelatedItems } from '../ranking/related.js';
import type { ListRequest } from '../request.js';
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
  /** When the shopper bought each item, and will need it again. */
  purchases?: Map<ItemKey, Purchase>;
  /** The favourite categories that the list keeps to. */
  categories?: string[];
}

/** A kind of list says where its items come from. The recommender cuts the page. */
export interface ListKind {
  /** What a merchant calls it. */
  label: string;
  /** Without an item or a cart that it needs, a row is empty. Without a history, it has only its filler. */
  needs?: 'item' | 'cart' | 'history';
  /** Those that it takes beside the common ones. */
  options: readonly OptionName[];
  /** What the statistics count it as, where that is not a list for a user or a visit. */
  countedAs?: CountedKind;
  /** It says what the shopper has done, so a pin stands in it only where the rule names its placement. */
  statesFact?: true;
  plan(sources: Sources, request: ListRequest): ListPlan;
}

/** What stays out of a shopper's lists: what they have, or with `repeat` what they disliked; and what they dismissed. */
export function ownedBy(
  { history, olderItems: older, repeat = false }: Pick<ListRequest, 'history' | 'olderItems' | 'repeat'>,
  interactions = mergeHistory(history),
): ItemKey[] {
  const owned = ownedItems(interactions, repeat);
  return older ? owned.concat(older.disliked, repeat ? [] : older.liked) : owned;
}
