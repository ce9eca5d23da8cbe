/** The rows of a batch's output, by the same calls that answer HTTP requests. */
import type { RecommendationIds } from '../../access/recommendation-id.js';
import type { ItemKey } from '../../domain.js';
import { underExperiment, type Variant } from '../../lists/experiments/experiment.js';
import { fillRows, type Shop } from '../../lists/fill-rows.js';
import { countedAs } from '../../lists/kinds/index.js';
import type { List } from '../../lists/list.js';
import type { ListOptions } from '../../lists/options.js';
import type { Row } from '../../lists/placements/placement.js';
import { findUsers } from '../../store/activity/addresses.js';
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

/** A row of cells for each recipient: `MAILED_FIELDS` for each place of the placement's row. */
export interface MailingBatch {
  kind: 'mailing';
  placement: string;
  limit?: number;
  /** For links that an item gives as a path alone. */
  shopUrl?: string;
}

export type BatchRequest = ListBatch | MailingBatch | { kind: 'predict' };

export const MAILED_FIELDS = ['id', 'title', 'url', 'image_url', 'price'];
/** The widget takes the list's id from this parameter of a product page's address. */
const LINK_PARAMETER = 'alsobought';

/** What all the lists of a batch share. */
export interface BatchContext {
  row: Row;
  /** The one that runs on the row's placement. */
  experiment?: StoredExperiment<Variant>;
  /** Unix seconds. */
  time: number;
  modelVersion: number | null;
}

export interface BatchShop extends Shop, BatchContext {
  db: Database;
  listIds: RecommendationIds;
}

export interface BatchPart {
  rows: OutputRow[];
  /** How many users, items or pairs the rows answer. */
  asked: number;
  /** Items that have no list, since the catalogue does not hold them. */
  unknown: string[];
  /** How many recipients of a mailing have a history. */
  known?: number;
}

export function columnsOf(request: Exclude<BatchRequest, MailingBatch>): string[] {
  if (request.kind === 'predict') return ['user_id', 'item_id', 'prediction'];
  const isOfUsers = request.kind === 'recommend';
  const columns = isOfUsers ? ['user_id', 'rank', 'item_id', 'score'] : ['item_id', 'rank', 'similar_item_id', 'score'];
  if (!request.details) return columns;
  columns.push('source', 'title', 'url', 'image_url', 'price', ...(isOfUsers ? ['predicted_rating', 'because'] : []));
  return request.placement === undefined ? columns : [...columns, 'recommendation_id'];
}

function idOf({ listIds, modelVersion }: BatchShop, row: Row, placement: string, { items }: List): string {
  const keys = items.map(({ item }) => item);
  return listIds.make({ kind: countedAs(row.list, true), modelVersion, placement }, keys);
}

/** As a page would have it for the user. Nobody is noted as having seen it. */
async function rowFor({ db, row, experiment }: BatchShop, userId: string): Promise<Row> {
  if (!experiment) return row;
  return underExperiment(row, experiment, userId, (await readVariants(db, userId)).get(experiment.id)).placement;
}

/** Each of `asked` is a user's id, an item's id, or both, as the kind of request needs; or a recipient, as `mail` takes it. */
export async function answer(shop: BatchShop, request: BatchRequest, asked: string[][]): Promise<BatchPart> {
  const part: BatchPart = { rows: [], asked: asked.length, unknown: [] };
  if (request.kind === 'predict') return { ...part, rows: await predict(shop, asked) };
  if (request.kind === 'mailing') return { ...part, ...(await mail(shop, request, asked)) };

  const { catalogue } = shop.recommender;
  const { kind, placement, limit, details = false } = request;
  const options = { ...request.options, explain: details, predict: details };

  const add = (id: string, row: Row, about: { item?: ItemKey } & Partial<RecentHistory>): void => {
    const context = {
      time: shop.time,
      options,
      item: about.item,
      history: about.entries,
      olderItems: about.olderItems,
      excluded: about.awaited,
    };
    const [list] = fillRows(shop, [{ ...row, limit: limit ?? row.limit }], context);
    const listId = details && placement !== undefined ? [idOf(shop, row, placement, list)] : [];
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

/** A mail has no address of its own that a path could start from. Null for what is no address of a page. */
function linkOf(url: string | null, shopUrl: string | undefined, listId?: string): string | null {
  const link = url && /^(?:https?:)?\//i.test(url) ? URL.parse(url, shopUrl) : null;
  if (link && listId) link.search += `${link.search ? '&' : ''}${LINK_PARAMETER}=${encodeURIComponent(listId)}`;
  return link?.href ?? (url?.startsWith('/') ? url : null);
}

/** A recipient is a user's id, an address and its hash, of which any may be empty; and then the items to leave out. */
async function mail(
  shop: BatchShop,
  request: MailingBatch,
  asked: string[][],
): Promise<Pick<BatchPart, 'rows' | 'known'>> {
  const names = asked.map(([userId, address, addressId]) => [userId, address, address.toLowerCase(), addressId]);
  const found = await findUsers(shop.db.pool, [...new Set(names.flat())].filter(Boolean));
  const userIds = [...new Set([...found.values()].flat())];
  const histories = new Map((await readRecentHistories(shop.db, userIds)).map((each, at) => [userIds[at], each]));
  const row = { ...shop.row, limit: request.limit ?? shop.row.limit };
  let known = 0;
  const rows = asked.map(([, , , ...exclude], at) => {
    // One person may have bought both as a guest and with an account.
    const own = [...new Set(names[at].flatMap((name) => found.get(name) ?? []))].flatMap(
      (id) => histories.get(id) ?? [],
    );
    const history = own.flatMap(({ entries }) => entries);
    const olderItems = own.find((each) => each.olderItems)?.olderItems;
    const options = { exclude, explain: false, predict: false };
    const excluded = own.flatMap(({ awaited = [] }) => awaited);
    const [list] = fillRows(shop, [row], { time: shop.time, options, history, olderItems, excluded });
    const listId = idOf(shop, row, request.placement, list);
    if (history.length > 0) known++;
    return list.items
      .flatMap(({ item }) => shop.recommender.catalogue.get(item) ?? [])
      .flatMap(({ itemId, title, url, imageUrl, price }) => {
        return [itemId, title, linkOf(url, request.shopUrl, listId), linkOf(imageUrl, request.shopUrl), price];
      });
  });
  return { rows, known };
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
