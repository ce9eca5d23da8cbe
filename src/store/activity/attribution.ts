import { hash } from 'node:crypto';
import { COUNTED_KINDS, MAX_ID_LENGTH, type CountedKind, type ItemKey } from '../../domain.js';
import { itemKeyOf } from '../catalogue/names.js';
import type { Database, Queryable } from '../connection/database.js';
import { LATEST_CREDIBLE } from '../connection/times.js';

/** What a list, and the events that it leads to, are counted under. */
export interface Credit {
  kind: CountedKind;
  modelVersion: number | null;
  placement: string;
}

export interface ServedCount extends Credit {
  /** In UTC, as YYYY-MM-DD. */
  day: string;
  lists: number;
}

export interface AttributionRow extends Omit<ServedCount, 'placement'> {
  /** Views that carried the id of such a list. */
  clicks: number;
  carts: number;
  purchases: number;
}

/** A placement's name may be long, so an id holds this much of its hash. */
const TAG_LENGTH = 10;
const tags = new Map<string, string>();

/** SQL for the tag of a placement's name. */
export const placementTag = (name: string): string =>
  `left(encode(sha256(convert_to(${name}, 'UTF8')), 'hex'), ${TAG_LENGTH})`;

/** The start of a `recommendationId`. */
export function creditOf({ kind, modelVersion, placement }: Credit): string {
  let tag = tags.get(placement);
  if (tag === undefined) tags.set(placement, (tag = hash('sha256', placement).slice(0, TAG_LENGTH)));
  return `${kind}.${modelVersion ?? 0}.${tag}`;
}

/** A stored id that starts like this earns a credit. The server that took its event has checked the rest. */
export const CREDITABLE = new RegExp(`^(?:${COUNTED_KINDS.join('|')})\\.[0-9]{1,9}\\.`);

/** Gives the items of the list that has this id, or none for an id that the server did not make. */
export type ListReader = (recommendationId: string) => ItemKey[];
export const NO_LISTS: ListReader = () => [];

/** SQL for what an item is credited as. The colours of a group are one. */
export const familyOf = (item: string): string => `coalesce('group ' || ${item}.group_id, 'item ' || ${item}.id)`;

/** SQL for a table of the `family` of an item and those of its parts: buying any of them follows from a click on it. */
export const familiesLedToBy = (item: string): string => `(
  SELECT ${familyOf(item)} AS family
  UNION ALL
  SELECT ${familyOf('part')} FROM product_parts JOIN items part ON part.id = ${itemKeyOf('part_id')}
  WHERE product_id = ${item}.external_id)`;

const LED_TO = `
  SELECT place FROM json_to_recordset($1) AS given (place int, item int, held int[])
  WHERE (SELECT ${familyOf('items')} FROM items WHERE id = item) IN (
    SELECT family FROM items held_item, LATERAL ${familiesLedToBy('held_item')} led WHERE held_item.id = ANY (held))`;

/** Drops a line's `recommendationId` unless that list held its item, another of its group, or a bundle with it. */
export async function withProvenCredit<Line extends { item?: ItemKey; recommendationId?: string | null }>(
  db: Queryable,
  lines: Line[],
  itemsOf: ListReader,
): Promise<Line[]> {
  const claims = lines.flatMap(({ item, recommendationId }, place) =>
    recommendationId ? { place, item, held: itemsOf(recommendationId) } : [],
  );
  if (claims.length === 0) return lines;
  const { rows } = await db.query<{ place: number }>(LED_TO, [JSON.stringify(claims)]);
  const proven = new Set(rows.map(({ place }) => place));
  // Only the start of an id is read from here on, and a file takes no longer one.
  return lines.map((line, place) => ({
    ...line,
    recommendationId: proven.has(place) ? line.recommendationId?.slice(0, MAX_ID_LENGTH) : null,
  }));
}

export async function addListsServed(db: Database, counts: ServedCount[]): Promise<void> {
  await db.pool.query(
    `INSERT INTO lists_served (day, kind, model_version, placement, lists)
     SELECT day, kind, coalesce("modelVersion", 0), placement, lists
     FROM json_to_recordset($1) AS counts (day date, kind text, "modelVersion" int, placement text, lists bigint)
     ORDER BY 1, 2, 3, 4
     ON CONFLICT (day, kind, model_version, placement) DO UPDATE SET lists = lists_served.lists + excluded.lists`,
    [JSON.stringify(counts)],
  );
}

/**
 * Lists served and the events credited to them, per day, kind and model, for today and the `days − 1` before it.
 * An id that names a model which never was is credited to nothing.
 */
export async function readAttribution(db: Database, days: number): Promise<AttributionRow[]> {
  const since = new Date(Date.now() - (days - 1) * 86_400_000).toISOString().slice(0, 10);
  const { rows } = await db.pool.query<AttributionRow>(
    `WITH credited AS (
       SELECT (occurred_at AT TIME ZONE 'UTC')::date AS day, split_part(recommendation_id, '.', 1) COLLATE "default" AS kind,
              split_part(recommendation_id, '.', 2)::int AS model_version,
              count(*) FILTER (WHERE type = 'view') AS clicks, count(*) FILTER (WHERE type = 'cart') AS carts,
              count(*) FILTER (WHERE type = 'purchase') AS purchases
       FROM events
       WHERE occurred_at >= $1::date::timestamp AT TIME ZONE 'UTC' AND occurred_at <= ${LATEST_CREDIBLE}
         AND recommendation_id ~ $2
       GROUP BY 1, 2, 3
     )
     SELECT to_char(day, 'YYYY-MM-DD') AS day, kind, nullif(model_version, 0) AS "modelVersion",
            coalesce(lists, 0)::float8 AS lists, coalesce(clicks, 0)::float8 AS clicks,
            coalesce(carts, 0)::float8 AS carts, coalesce(purchases, 0)::float8 AS purchases
     FROM (SELECT day, kind, model_version, sum(lists) AS lists FROM lists_served WHERE day >= $1::date GROUP BY 1, 2, 3) served
     FULL JOIN credited USING (day, kind, model_version)
     WHERE lists IS NOT NULL OR model_version <= (SELECT coalesce(max(version), 0) FROM models)
     ORDER BY 1, 2, model_version`,
    [since, CREDITABLE.source],
  );
  return rows;
}
