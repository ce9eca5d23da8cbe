/**
 * Gives each product one item, and each name its product. Products claim names, and the one with the strongest claim
 * has the name as an alias, whichever came first. A SKU that two products share is nobody's.
 */
import type pg from 'pg';
import type { ItemKey } from '../../domain.js';
import { ensureItems } from '../activity/row-keys.js';
import { giveAliases, releaseAliases } from '../catalogue/aliases.js';
import { mergeItemsInto } from '../catalogue/merge.js';
import { itemKeyOf } from '../catalogue/names.js';
import { lockIdentities } from '../identity-locks.js';
import type { Name } from './changes.js';

export interface Claim {
  productId: string;
  names: Name[];
}

const CLAIMS = 'unnest($1::text[], $2::text[], $3::text[]) AS given (name, product_id, kind)';

function columnsOf(claims: Claim[]): string[][] {
  const rows = claims.flatMap(({ productId, names }) =>
    [{ kind: 'product', text: productId }, ...names].map(({ kind, text }) => [text, productId, kind]),
  );
  return [0, 1, 2].map((column) => rows.map((row) => row[column]));
}

/** Gives the products that have made a new claim. */
export async function claimNames(client: pg.PoolClient, claims: Claim[]): Promise<Set<string>> {
  if (claims.length === 0) return new Set();
  const { rows } = await client.query<{ id: string }>(
    `INSERT INTO platform_names (name, product_id, kind) SELECT * FROM ${CLAIMS}
     ON CONFLICT DO NOTHING RETURNING product_id AS id`,
    columnsOf(claims),
  );
  return new Set(rows.map(({ id }) => id));
}

const MARK_IN_USE = `
  UPDATE platform_names SET in_use = NOT in_use FROM (
    SELECT name, product_id, kind FROM (SELECT * FROM platform_names WHERE product_id = ANY ($2)) stored
    FULL JOIN ${CLAIMS} USING (name, product_id, kind) WHERE in_use <> (given.name IS NOT NULL)) changed
  WHERE (platform_names.name, platform_names.product_id, platform_names.kind) = (changed.name, changed.product_id, changed.kind)`;

/** SQL for the products that an item stands for. */
export const productsOfItem = (item: string): string => `ARRAY(
  SELECT product_id FROM platform_names WHERE kind = 'product' AND name = ANY (${item}.external_id || ARRAY(
    SELECT alias FROM item_aliases WHERE item_id = ${item}.id AND exclusive AND kind = 'id')))`;

const STRENGTH = `array_position(ARRAY['sku', 'handle', 'id', 'product'], kind)
  + CASE WHEN in_use OR kind IN ('id', 'product') THEN 10 ELSE 0 END`;

const NAME_STATES = `
  SELECT asked.name, best.kind, best.winner, holder.id AS key, holder.standing IN ('listed', 'retired') AS listed,
         alias.kind AS "aliasKind", alias.lasting, ${productsOfItem('holder')} AS owners
  FROM (SELECT DISTINCT name FROM platform_names WHERE product_id = ANY ($1)) asked
  CROSS JOIN LATERAL (
    SELECT min(kind) AS kind, CASE WHEN count(*) = 1 THEN min(product_id) END AS winner
    FROM platform_names WHERE name = asked.name GROUP BY ${STRENGTH} ORDER BY ${STRENGTH} DESC LIMIT 1) best
  LEFT JOIN item_aliases alias ON alias.exclusive AND alias.alias = asked.name
  LEFT JOIN items holder ON holder.id = ${itemKeyOf('asked.name')}
  ORDER BY best.kind <> 'product', asked.name`;

/** A name: the product that should have it, and the item that has it now. */
interface NameState {
  name: string;
  kind: Name['kind'] | 'product';
  winner: string | null;
  key: ItemKey | null;
  listed: boolean | null;
  /** Null where the name is the item's own id. */
  aliasKind: 'id' | 'sku' | null;
  lasting: boolean | null;
  owners: string[];
}

const isOthers = ({ owners, winner }: NameState): boolean => owners.length > 0 && !owners.includes(winner ?? '');
const isMovable = ({ aliasKind, lasting }: NameState): boolean => aliasKind !== null && !lasting;

/** A SKU may have passed to another product since a file gave it, and one of digits may be another's id by chance. */
function isProof({ name, kind, aliasKind, listed }: NameState): boolean {
  if (kind !== 'sku') return aliasKind !== 'sku';
  return aliasKind === null && !(listed && /^\d+$/.test(name));
}

type HeldName = { name: string; key: ItemKey };

/** For each product, the stored items that are that product. The first is the one to keep. */
function itemsOfProducts(names: NameState[]): Map<string, HeldName[]> {
  const found = new Map<string, NameState[]>();
  const taken = new Set<ItemKey | null>([null]);
  const take = (state: NameState): void => {
    if (state.winner === null || (taken.has(state.key) && state.kind !== 'product')) return;
    taken.add(state.key);
    found.set(state.winner, [...(found.get(state.winner) ?? []), state]);
  };
  const free = names.filter((state) => state.key !== null && !isOthers(state));
  free.filter(isProof).forEach(take);
  for (const state of free.filter(({ kind, aliasKind }) => kind === 'sku' && aliasKind !== null)) {
    if (!found.get(state.winner ?? '')?.some(({ listed }) => listed)) take(state);
  }
  const keysOf = (held: NameState[]): HeldName[] =>
    held
      .toSorted((a, b) => Number(b.listed) - Number(a.listed))
      .flatMap(({ name, key }) => (key === null ? [] : { name, key }));
  return new Map([...found].map(([productId, held]) => [productId, keysOf(held)]));
}

const RELEASE = releaseAliases('exclusive AND alias = ANY ($1)');

/** `keptId` is a name of the stored item that the winner has been found to be. */
const WON_NAMES = `
  SELECT * FROM (
    SELECT ${itemKeyOf('coalesce("keptId", winner)')} AS item_id, CASE kind WHEN 'sku' THEN 'sku' ELSE 'id' END AS kind, name AS alias
    FROM jsonb_to_recordset($1) AS given (name text, kind text, winner text, "keptId" text)) won
  WHERE item_id IS NOT NULL`;

/**
 * Within a transaction. `inUse` has the names that each of the products has now. Afterwards a product's id names its
 * item: the one that a file brought, if there is one, with the history of all its names.
 */
export async function settleNames(client: pg.PoolClient, inUse: Claim[]): Promise<void> {
  if (inUse.length === 0) return;
  const productIds = new Set(inUse.map(({ productId }) => productId));
  await lockIdentities(client);
  await client.query(MARK_IN_USE, columnsOf(inUse));
  const { rows: names } = await client.query<NameState>(NAME_STATES, [[...productIds]]);
  const items = itemsOfProducts(names.filter(({ winner }) => productIds.has(winner ?? '')));

  const isMisplaced = (state: NameState): boolean => {
    const { winner, key, owners } = state;
    if (winner === null) return owners.length > 0;
    return productIds.has(winner) ? !items.get(winner)?.some((item) => item.key === key) : isOthers(state);
  };
  const released = new Set(names.filter((state) => isMovable(state) && isMisplaced(state)));
  if (released.size > 0) await client.query(RELEASE, [[...released].map(({ name }) => name)]);

  const moves = [...items.values()].flatMap(([kept, ...others]) =>
    others.map(({ key }): [ItemKey, ItemKey] => [key, kept.key]),
  );
  await mergeItemsInto(client, new Map(moves));
  await ensureItems(
    client,
    [...productIds].filter((id) => !items.has(id)),
  );

  const wanted = names
    .filter((state) => state.winner !== null && (state.key === null || released.has(state)))
    .map(({ name, kind, winner }) => ({ name, kind, winner, keptId: items.get(winner ?? '')?.[0].name }));
  if (wanted.length > 0) await giveAliases(client, 'yield', WON_NAMES, [JSON.stringify(wanted)]);
}
