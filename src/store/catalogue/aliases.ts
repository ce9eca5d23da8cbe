/**
 * The rules for aliases, whether a request, a file or a platform gives them. Each belongs to one item, none is an
 * item's own id, and the history that was stored under one moves to its item. All here needs `lockIdentities`.
 */
import { ShopError, type ItemKey } from '../../domain.js';
import type { Queryable } from '../connection/database.js';
import { mergeFound } from './merge.js';
import { isListed, type NamedItem } from './names.js';

/** Makes the servers read these items again. */
export const stampItems = (keys: string): string =>
  `UPDATE items SET changed_in = DEFAULT WHERE id IN (${keys}) AND changed_in <> pg_current_xact_id()`;

/** SQL that frees the aliases, known as `stored`, which meet a condition. */
export const releaseAliases = (condition: string): string => `
  WITH released AS (DELETE FROM item_aliases stored WHERE ${condition} RETURNING item_id)
  ${stampItems('SELECT item_id FROM released')}`;

/**
 * What happens where a claim clashes, because the name is another item's alias or the id of a listed item. With `take`,
 * the alias changes hands, and that listed item is merged into the claimant. With `yield`, the claim is dropped.
 */
type OnClash = 'take' | 'yield';

const add = (claims: string, onClash: OnClash): string => `
  WITH added AS (
    INSERT INTO item_aliases (item_id, kind, alias, exclusive)
    SELECT item_id, kind, alias, true FROM ${claims} LEFT JOIN items holder ON holder.external_id = alias
    WHERE holder.id IS DISTINCT FROM item_id ${onClash === 'yield' ? `AND ${isListed('holder')} IS NOT TRUE` : ''}
      AND NOT EXISTS (
        SELECT FROM item_aliases stored WHERE exclusive AND (stored.alias, stored.kind) = (claims.alias, claims.kind))
    ON CONFLICT (alias) WHERE exclusive DO ${onClash === 'take' ? 'UPDATE SET kind = excluded.kind' : 'NOTHING'}
    RETURNING item_id)
  ${stampItems('SELECT item_id FROM added')}`;

/** `sql` is a query for the claims: `item_id`, `kind` and `alias`, with each alias once. */
export async function giveAliases(db: Queryable, onClash: OnClash, sql: string, values?: unknown[]): Promise<void> {
  const claims = `(SELECT item_id, kind, alias COLLATE "C" FROM (${sql}) given) claims`;
  if (onClash === 'take') {
    const isClaimed = `EXISTS (SELECT FROM ${claims} WHERE alias = stored.alias AND item_id <> stored.item_id)`;
    await db.query(releaseAliases(`exclusive AND ${isClaimed}`), values);
  }
  await db.query(add(claims, onClash), values);
  await mergeFound(
    db,
    `SELECT id AS from, stored.item_id AS to
     FROM ${claims} JOIN items ON external_id = alias JOIN item_aliases stored USING (alias) WHERE exclusive`,
    values,
  );
}

/** For each item of a request, its new list of aliases: null for none at all, and undefined to keep the stored ones. */
type AliasLists<Item> = Map<Item, { aliases?: string[] | null }>;

/**
 * Throws `alias_taken` where a request's claims would clash. An item that is not stored yet is given by its id: asked
 * before any is created, a refusal uses up no keys. `named` has all the names in the lists.
 */
export function refuseClashes(lists: AliasLists<ItemKey | string>, named: Map<string, NamedItem>): void {
  const claimants = new Map<string, ItemKey | string>();
  function clashOf(alias: string, claimant: ItemKey | string): string | undefined {
    if ((claimants.get(alias) ?? claimant) !== claimant) return 'an alias of two items';
    const holder = named.get(alias);
    if ((holder?.key ?? alias) === claimant) return undefined;
    if (!holder || holder.itemId === alias) {
      return holder?.listed || lists.has(holder?.key ?? alias) ? 'the id of another item' : undefined;
    }
    const newList = lists.get(holder.key)?.aliases;
    const isFreed = newList === null || (newList !== undefined && !holder.lasting);
    return isFreed ? undefined : `an alias of the item ${JSON.stringify(holder.itemId)}`;
  }
  for (const [claimant, { aliases }] of lists) {
    for (const alias of aliases ?? []) {
      const clash = clashOf(alias, claimant);
      if (clash) {
        const remedy = 'Leave it out, or merge the two items. Nothing was changed.';
        throw new ShopError('alias_taken', `${JSON.stringify(alias)} is ${clash}. ${remedy}`);
      }
      claimants.set(alias, claimant);
    }
  }
}

const GIVEN = `SELECT item_id, 'id' AS kind, alias FROM unnest($1::int[], $2::text[]) AS given (item_id, alias)`;

const RELEASE_OTHERS = releaseAliases(`
  exclusive AND item_id = ANY ($3) AND (NOT lasting OR item_id = ANY ($4))
  AND NOT EXISTS (SELECT FROM (${GIVEN}) given WHERE (item_id, alias) = (stored.item_id, stored.alias))`);

/** After `refuseClashes`. A list leaves in place the aliases that a merge gave. */
export async function replaceAliases(db: Queryable, lists: AliasLists<ItemKey>): Promise<void> {
  const given = [...lists].filter(([, { aliases }]) => aliases !== undefined);
  if (given.length === 0) return;
  const claims = new Map(given.flatMap(([key, { aliases }]) => aliases?.map((alias) => [alias, key] as const) ?? []));
  const columns = [[...claims.values()], [...claims.keys()]];
  const cleared = given.filter(([, { aliases }]) => aliases === null);
  await db.query(RELEASE_OTHERS, [...columns, given.map(([key]) => key), cleared.map(([key]) => key)]);
  await giveAliases(db, 'yield', GIVEN, columns);
}
