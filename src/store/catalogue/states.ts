/** The states by which a merchant looks for items, as conditions on `items`. */
export const ITEM_STATES = ['hidden', 'unavailable', 'unknown', 'without-picture', 'without-url'] as const;
export type ItemState = (typeof ITEM_STATES)[number];

/** What the catalogue has and lists may show. Only these need a picture and an address. */
export const ON_SHOW = `(standing = 'listed' AND available AND NOT hidden)`;

/** Missing, or a text such as `n/a` that is no address. A path needs a slash before it, or a file's ending. */
const leadsNowhere = (column: string): string =>
  `coalesce(${column}, '') !~* '^\\s*(https?://\\S|data:image/|[/?]|\\S+\\.[a-z]{3,4}(\\?|$))'`;

export const IN_STATE: Record<ItemState, string> = {
  hidden: 'hidden',
  unavailable: 'NOT available',
  unknown: `(standing = 'mentioned' AND NOT hidden)`,
  'without-picture': `(${ON_SHOW} AND ${leadsNowhere('image_url')})`,
  'without-url': `(${ON_SHOW} AND ${leadsNowhere('url')})`,
};
