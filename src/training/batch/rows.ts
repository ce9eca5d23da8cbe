/** The rows of a batch's output, by the same calls that answer HTTP requests. */
import { RecommendationIds } from '../../access/recommendation-id.js';
import type { ItemKey } from '../../domain.js';
import { underExperiment, type Variant } from '../../lists/experiments/experiment.js';
import { fillRows, type Shop } from '../../lists/fill-rows.js';
import { countedAs } from '../../lists/kinds/index.js';
import type { List } from '../../lists/list.js';
import type { ListOptions } from '../../lists/options.js';
import type { Row } from '../../lists/placements/placement.js';
import { readHistories, readRecentHistories, type RecentHistory } from '../../store/activity/history.js';
import type { Database } from '../../store/connection/database.js';
import type { StoredExperiment } from '../../store/merchandising/experiments.js';
import { readVariants } from '../../store/merchandising/exposures.js';

export type OutputRow = (string | number | null | string[])[];

/** A list for each of some users or items. */
export interface ListBatch {
  kind: 'recommend' | 'similar';
  /** Without one, the users' own lists or the similar items. */
  placement?: string;
  limit?: number;
  options: ListOptions;
  /** Add the columns that a mailing needs. Reasons and predicted ratings are only worked out for these. */
  details?: boolean;
}

export type BatchRequest = ListBatch | { kind: 'predict' };

/** What all the lists of a batch share. */
export interface BatchContext {
  row: Row;
  /** The one that runs on the row's placement. */
  experiment?: StoredExperiment<Variant>;
  /** Unix seconds. */
  time: number;
  modelVersion: number | null;
  /** Signs the ids of lists. */
  secret: Uint8Array;
}

export interface BatchShop extends Shop, BatchContext {
  db: Database;
}

export interface BatchPart {
  rows: OutputRow[];
  /** How many users, items or pairs the rows answer. */
  asked: number;
  /** Items that have no list, since the catalogue does not hold them. */
  unknown: string[];
}

export function columnsOf(request: BatchRequest): string[] {
  if (request.kind === 'predict') return ['user_id', 'item_id', 'prediction'];
  const isOfUsers = request.kind === 'recommend';
  const columns = isOfUsers ? ['user_id', 'rank', 'item_id', 'score'] : ['item_id', 'rank', 'similar_item_id', 'score'];
  if (!request.details) return columns;
  columns.push('source', 'title', 'url', 'image_url', 'price', ...(isOfUsers ? ['predicted_rating', 'because'] : []));
  return request.placement === undefined ? columns : [...columns, 'recommendation_id'];
}

/** As a page would have it for the user. Nobody is noted as having seen it. */
async function rowFor({ db, row, experiment }: BatchShop, userId: string): Promise<Row> {
  if (!experiment) return row;
  return underExperiment(row, experiment, userId, (await readVariants(db, userId)).get(experiment.id)).placement;
}

/** Each of `asked` is a user's id, an item's id, or both, as the kind of request needs. */
export async function answer(shop: BatchShop, request: BatchRequest, asked: string[][]): Promise<BatchPart> {
  const part: BatchPart = { rows: [], asked: asked.length, unknown: [] };
  if (request.kind === 'predict') return { ...part, rows: await predict(shop, asked) };

  const { catalogue } = shop.recommender;
  const { kind, placement, limit, details = false } = request;
  const options = { ...request.options, explain: details, predict: details };
  const listIds = new RecommendationIds(Buffer.from(shop.secret));
  const idOf = (row: Row, { items }: List): string[] => {
    if (placement === undefined) return [];
    const credit = { kind: countedAs(row.list, true), modelVersion: shop.modelVersion, placement };
    return [
      listIds.make(
        credit,
        items.map(({ item }) => item),
      ),
    ];
  };

  const add = (id: string, row: Row, about: { item?: ItemKey } & Partial<RecentHistory>): void => {
    const context = {
      time: shop.time,
      options,
      item: about.item,
      history: about.entries,
      olderReviews: about.olderReviews,
    };
    const [list] = fillRows(shop, [{ ...row, limit: limit ?? row.limit }], context);
    const listId = details ? idOf(row, list) : [];
    list.items.forEach(({ item: key, score, source, predictedRating, because }, place) => {
      const cells: OutputRow = [id, place + 1, catalogue.idOf(key) ?? '', score];
      const item = details && catalogue.get(key);
      if (item) cells.push(source, item.title, item.url, item.imageUrl, item.price);
      if (item && kind === 'recommend')
        cells.push(
          predictedRating,
          because.flatMap((reason) => catalogue.idOf(reason) ?? []),
        );
      part.rows.push(cells.concat(listId));
    });
  };

  const ids = asked.map(([id]) => id);
  if (kind === 'recommend') {
    const histories = await readRecentHistories(shop.db, ids);
    for (const [at, id] of ids.entries()) add(id, await rowFor(shop, id), histories[at]);
    return part;
  }
  for (const id of ids) {
    const item = catalogue.keyOf(id);
    if (item === undefined) part.unknown.push(id);
    else add(id, shop.row, { item });
  }
  return part;
}

/** A user is folded in once for all of their pairs. The rows keep the order of the pairs. */
async function predict({ db, recommender }: BatchShop, pairs: string[][]): Promise<OutputRow[]> {
  const placesOf = new Map<string, number[]>();
  pairs.forEach(([userId], place) => {
    const places = placesOf.get(userId);
    if (places) places.push(place);
    else placesOf.set(userId, [place]);
  });
  const histories = await readHistories(db, [...placesOf.keys()]);
  const rows = new Array<OutputRow>(pairs.length);
  [...placesOf.values()].forEach((places, user) => {
    const items = places.map((place) => recommender.catalogue.keyOf(pairs[place][1]));
    recommender.predict(histories[user], items).forEach((rating, at) => {
      rows[places[at]] = [...pairs[places[at]], rating];
    });
  });
  return rows;
}
