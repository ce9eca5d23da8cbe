/** The rows of a batch's output, by the same calls that answer HTTP requests. */
import type { Catalogue } from '../../catalogue/catalogue.js';
import type { Selections } from '../../catalogue/filters/selection.js';
import type { ItemKey } from '../../domain.js';
import type { RuleBook } from '../../lists/placements/rules.js';
import type { List, ListOptions } from '../../lists/list.js';
import type { Recommender } from '../../lists/recommender.js';
import { readHistories } from '../../store/activity/history.js';
import type { Database } from '../../store/connection/database.js';

export type Row = (string | number | null | string[])[];

/** As over HTTP, with the shop's ids in `exclude`. */
export interface BatchOptions extends Omit<
  ListOptions,
  'exclude' | 'served' | 'only' | 'explain' | 'predict' | 'selection' | 'hides' | 'steering'
> {
  filter?: string;
  exclude?: string[];
  /** Add the columns that a mailing needs. Reasons and predicted ratings are only worked out for these. */
  details?: boolean;
}

export type BatchRequest = ({ kind: 'recommend' | 'similar' } & BatchOptions) | { kind: 'predict' };

export interface Shop {
  db: Database;
  catalogue: Catalogue;
  recommender: Recommender;
  selections: Selections;
  rules: RuleBook;
}

export interface BatchPart {
  rows: Row[];
  /** How many users, items or pairs the rows answer. */
  asked: number;
  /** Items that have no list, since the catalogue does not hold them. */
  unknown: string[];
}

export function columnsOf(request: BatchRequest): string[] {
  if (request.kind === 'predict') return ['user_id', 'item_id', 'prediction'];
  const details = ['source', 'title', 'url', 'image_url', 'price'];
  return request.kind === 'similar'
    ? ['item_id', 'rank', 'similar_item_id', 'score', ...(request.details ? details : [])]
    : ['user_id', 'rank', 'item_id', 'score', ...(request.details ? [...details, 'predicted_rating', 'because'] : [])];
}

/** Each of `asked` is a user's id, an item's id, or both, as the kind of request needs. */
export async function answer(shop: Shop, request: BatchRequest, asked: string[][]): Promise<BatchPart> {
  const part: BatchPart = { rows: [], asked: asked.length, unknown: [] };
  if (request.kind === 'predict') return { ...part, rows: await predict(shop, asked) };

  const { catalogue, recommender, selections, rules } = shop;
  const { kind, details = false, filter, ...rest } = request;
  const exclude = rest.exclude?.flatMap((itemId) => catalogue.keyOf(itemId) ?? []);
  const optionsAbout = (about?: ItemKey): ListOptions => {
    const selection = filter === undefined ? undefined : selections.of(filter, about);
    return rules.steer({ ...rest, exclude, selection, explain: details, predict: details }, { about });
  };
  const ids = asked.map(([id]) => id);

  const add = (id: string, list: List): void => {
    list.items.forEach(({ item: key, score, source, predictedRating, because }, place) => {
      const item = catalogue.get(key);
      if (!item) return;
      const row: Row = [id, place + 1, item.itemId, score];
      if (details) row.push(source, item.title, item.url, item.imageUrl, item.price);
      if (details && kind === 'recommend') {
        const reasons = because.flatMap((reason) => catalogue.get(reason)?.itemId ?? []);
        row.push(predictedRating, reasons);
      }
      part.rows.push(row);
    });
  };

  if (kind === 'recommend') {
    const histories = await readHistories(shop.db, ids);
    ids.forEach((id, at) => add(id, recommender.list('for-you', histories[at], optionsAbout())));
    return part;
  }
  for (const id of ids) {
    const key = catalogue.keyOf(id);
    if (key === undefined) part.unknown.push(id);
    else add(id, recommender.list('similar', key, optionsAbout(key)));
  }
  return part;
}

/** A user is folded in once for all of their pairs. The rows keep the order of the pairs. */
async function predict({ db, catalogue, recommender }: Shop, pairs: string[][]): Promise<Row[]> {
  const placesOf = new Map<string, number[]>();
  pairs.forEach(([userId], place) => {
    const places = placesOf.get(userId);
    if (places) places.push(place);
    else placesOf.set(userId, [place]);
  });
  const histories = await readHistories(db, [...placesOf.keys()]);
  const rows = new Array<Row>(pairs.length);
  [...placesOf.values()].forEach((places, user) => {
    const items = places.map((place) => catalogue.keyOf(pairs[place][1]));
    recommender.predict(histories[user], items).forEach((rating, at) => {
      rows[places[at]] = [...pairs[places[at]], rating];
    });
  });
  return rows;
}
