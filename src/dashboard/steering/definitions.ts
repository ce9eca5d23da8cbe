/** The shop's placements and rules, and the merchant's words for them. */
import { ApiError, unwrap, type Schemas } from '../../client/index.js';
import { Refusal } from '../requests.js';
import { api } from '../session.js';

export type Placement = Schemas['Placement'];
export type Rule = Schemas['Rule'];

export interface Definitions {
  placements: Placement[];
  rules: Rule[];
}

/** So many fit the 8 KB that proxies allow a request line. */
const IDS_AT_ONCE = 50;

/** What a placement has unless it says. */
export const ROW_LENGTH = 10;

/** `about` is what a page must name to fill the list. */
export const LISTS: Record<Placement['list'], { label: string; meaning: string; about?: 'shopper' | 'item' | 'cart' }> =
  {
    'for-you': { label: 'For the shopper', meaning: 'What this shopper is most likely to want.', about: 'shopper' },
    hybrid: {
      label: 'Favourite categories',
      meaning: 'For this shopper, from the categories they like most.',
      about: 'shopper',
    },
    similar: { label: 'Similar items', meaning: 'Alternatives to the page’s item.', about: 'item' },
    'bought-together': { label: 'Bought together', meaning: 'What goes with the page’s item.', about: 'item' },
    cart: { label: 'For the cart', meaning: 'What completes the order.', about: 'cart' },
    'buy-again': { label: 'Buy again', meaning: 'What this shopper has bought, and is due again.', about: 'shopper' },
    'recently-viewed': { label: 'Recently viewed', meaning: 'What this shopper looked at last.', about: 'shopper' },
    trending: { label: 'Trending', meaning: 'What sells now.' },
    'best-sellers': { label: 'Best sellers', meaning: 'What has sold most.' },
    new: { label: 'New arrivals', meaning: 'The latest items.' },
  };

export const ACTIONS: Record<Rule['action'], { done: string; meaning: string; tone: string }> = {
  pin: { done: 'Pinned', meaning: 'Put them at a fixed place.', tone: 'busy' },
  boost: { done: 'Boosted', meaning: 'Move them up, where they fit the list.', tone: 'good' },
  bury: { done: 'Buried', meaning: 'Show them only when all else has been shown.', tone: 'warning' },
  hide: { done: 'Hidden', meaning: 'Never show them.', tone: 'bad' },
};

/** Why a pin stands in no row, to follow “It will not show: ”. */
export const PIN_FAULTS: Record<NonNullable<Schemas['PreviewedPin']['fault']>, string> = {
  unavailable: 'it cannot be bought',
  hidden: 'it is hidden',
  filtered: 'the row’s conditions leave it out',
  'past-end': 'its place lies past the end of the row',
  'states-fact': 'this row says what the shopper has done, so only a pin that names it counts',
  'switched-off': 'the row is switched off',
};

export const namesPageItem = (filter?: string): boolean => /\bitem\./i.test(filter ?? '');

/** Whether a page must name an item to fill the row. */
export const needsItem = ({ list, about, filter }: Omit<Placement, 'name'>): boolean =>
  !about && (LISTS[list].about === 'item' || namesPageItem(filter));

/** The keys of a table such as these, with their type. */
export const keysOf = <Key extends string>(table: Partial<Record<Key, unknown>>): Key[] =>
  Object.keys(table).filter((key): key is Key => key in table);

export const placementOptions = (placements: Placement[]): [string, string][] =>
  placements.map(({ name, title }) => [name, title ? `${name} · ${title}` : name]);

export async function loadDefinitions(signal: AbortSignal): Promise<Definitions> {
  const [{ placements }, { rules }] = await Promise.all([
    unwrap(api().GET('/v1/admin/placements', { signal })),
    unwrap(api().GET('/v1/admin/rules', { signal })),
  ]);
  return { placements, rules };
}

const stale = (name: string, happened: string): Refusal =>
  new Refusal(
    `Someone has ${happened} “${name}” since this page was loaded, so nothing was saved. Load the page again.`,
  );

type Kind = 'rules' | 'placements';

/** The headers that keep a write from undoing a colleague's. `was` is what this page shows, or undefined for a new one. */
async function guardOf(kind: Kind, was?: Rule | Placement): Promise<Record<string, string>> {
  if (!was) return { 'if-none-match': '*' };
  const { data, error, response } = await api().GET(`/v1/admin/${kind}/{name}`, {
    params: { path: { name: was.name } },
  });
  if (response.status === 404) throw stale(was.name, 'deleted');
  if (!data) throw new ApiError(response.status, error);
  if (JSON.stringify(data) !== JSON.stringify(was)) throw stale(was.name, 'changed');
  return { 'if-match': response.headers.get('etag') ?? '*' };
}

export async function saveRule({ name, ...body }: Rule, was?: Rule): Promise<void> {
  const params = { path: { name }, header: await guardOf('rules', was) };
  await unwrap(api({ retries: 0 }).PUT('/v1/admin/rules/{name}', { params, body }));
}

export async function savePlacement({ name, ...body }: Placement, was?: Placement): Promise<void> {
  const params = { path: { name }, header: await guardOf('placements', was) };
  await unwrap(api({ retries: 0 }).PUT('/v1/admin/placements/{name}', { params, body }));
}

export async function deleteDefinition(kind: Kind, was: Rule | Placement): Promise<void> {
  const params = { path: { name: was.name }, header: await guardOf(kind, was) };
  await unwrap(api().DELETE(`/v1/admin/${kind}/{name}`, { params }));
}

/** An item with that very id or alias comes first. */
export async function searchItems(search: string, limit: number, signal: AbortSignal): Promise<Schemas['Item'][]> {
  const [exact, { items }] = await Promise.all([
    /^\.\.?$/.test(search) ? undefined : loadItems([search], signal),
    unwrap(api().GET('/v1/items', { params: { query: { search, limit } }, signal })),
  ]);
  const first = exact?.get(search);
  return first ? [first, ...items.filter(({ itemId }) => itemId !== first.itemId)].slice(0, limit) : items;
}

/** By id and by alias. An id that the catalogue lacks is absent. */
export async function loadItems(itemIds: string[], signal: AbortSignal): Promise<Map<string, Schemas['Item']>> {
  const known = new Map<string, Schemas['Item']>();
  for (let start = 0; start < itemIds.length; start += IDS_AT_ONCE) {
    const query = { id: itemIds.slice(start, start + IDS_AT_ONCE) };
    const { items } = await unwrap(api().GET('/v1/items', { params: { query }, signal }));
    for (const item of items) for (const id of [item.itemId, ...item.aliases]) known.set(id, item);
  }
  return known;
}

/** As on a page that is about no item. */
export const tryFilter = (filter: string, signal: AbortSignal): Promise<Schemas['TriedFilter']> =>
  unwrap(api().POST('/v1/admin/filter-trials', { body: { filter }, signal }));
