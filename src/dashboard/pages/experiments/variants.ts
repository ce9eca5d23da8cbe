/** A variant is what differs from its placement. */
import type { Schemas } from '../../../client/index.js';
import { counted, percent } from '../../format.js';
import { filterInWords } from '../../steering/conditions.js';
import { keysOf, LISTS, ROW_LENGTH, type Placement } from '../../steering/definitions.js';

type Overrides = Omit<Schemas['Variant'], 'name' | 'weight'>;

/** What a field means where it is not given. The others follow a setting of the shop, and a variant resets them. */
const UNSET = { title: '', limit: ROW_LENGTH, minItems: 1, filter: '', diversity: 0, fallback: true, show: true };

export function overridesOf(base: Placement, changed: Placement): Overrides {
  const filled = ({ name, ...fields }: Placement): Omit<Overrides, 'reset'> => ({
    ...UNSET,
    ...Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)),
  });
  const [before, after] = [filled(base), filled(changed)];
  const reset = keysOf(before).flatMap((key) => (key in after || key === 'list' ? [] : key));
  const replaced = keysOf(after).flatMap((key) => (after[key] === before[key] ? [] : [[key, after[key]]]));
  return { ...Object.fromEntries(replaced), ...(reset.length > 0 && { reset }) };
}

const RESETS: Partial<Record<string, string>> = {
  repeat: 'Bought items as is usual',
  newItemShare: 'The usual share of new items',
  about: 'About the page’s item',
  due: 'Also what is not due',
};

export function variantInWords({
  show,
  list,
  title,
  limit,
  minItems,
  filter,
  diversity,
  repeat,
  fallback,
  newItemShare,
  about,
  due,
  reset = [],
}: Overrides): string {
  if (show === false) return 'No row at all';
  const changes = [
    list && LISTS[list].label,
    title !== undefined && (title ? `Headed “${title}”` : 'No heading'),
    limit !== undefined && counted(limit, 'item'),
    minItems !== undefined && `No row below ${counted(minItems, 'item')}`,
    filter !== undefined && (filter === '' ? 'No conditions' : `Only if ${filterInWords(filter)}`),
    diversity !== undefined && `Variety ${percent(diversity)}`,
    repeat !== undefined && (repeat ? 'With bought items' : 'Without bought items'),
    fallback !== undefined && (fallback ? 'Filled with popular items' : 'Not filled with popular items'),
    newItemShare !== undefined && `${percent(newItemShare)} for new items`,
    about && `About what was ${about === 'last-viewed' ? 'viewed' : 'bought'} last`,
    due !== undefined && (due ? 'Only what is due' : RESETS.due),
    ...reset.map((field) => RESETS[field] ?? `The usual ${field}`),
  ];
  return changes.filter(Boolean).join(' · ') || (show ? 'The row, switched on' : 'The placement’s own row');
}
