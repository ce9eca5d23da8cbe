/** Finds the columns that a layout's names have missed, and asks where the evidence is weak. */
import type { Question } from '../faults.js';
import type { Layout } from '../layouts/layout.js';
import { spellingsOf } from '../read/records.js';
import { DISCOUNT, NO_PRICE, NO_TITLE, type Clue } from './clues.js';
import type { Values } from './values.js';

export interface Weighed {
  /** Field → column. */
  places: Map<string, number>;
  remarks: string[];
  questions: Question[];
}

/** The fields of a shop's second and further locations are called `stock2` and so on. */
const MOST_LOCATIONS = 50;

const quoted = (columns: Values[]): string => columns.map(({ name }) => `"${name.slice(0, 60)}"`).join(', ');
/** By number where the name would not be read back as it is. */
const inMap = ({ name, place }: Values): string => (/^[^=,\p{Cc}]{1,100}$/u.test(name) ? name : String(place + 1));

function askFor(field: string, what: string, candidates: Values[]): Question {
  return {
    text: `Which column holds ${what}?`,
    answers: [
      ...candidates.slice(0, 8).map((each) => ({ label: quoted([each]), options: { map: `${field}=${inMap(each)}` } })),
      { label: 'None', options: { map: `${field}=` } },
    ],
  };
}

/** A column of the right name may yet be of no use: a price of 0 throughout, or counts where yes or no should be. */
const IS_OF_NO_USE: Record<string, ((values: Values) => boolean) | undefined> = {
  price: (values) => !values.hasPositive,
  item: (values) => values.cells.length === 0,
  sku: (values) => values.cells.length === 0,
  order: (values) => values.cells.length === 0,
  title: (values) => values.cells.length === 0,
};

function candidatesOf(clue: Clue, unread: Values[], read: Map<string, Values>): Values[] {
  const allowed = unread.filter(({ words, name }) => name !== '' && !clue.not?.test(words));
  for (const words of clue.words) {
    const fitting = allowed.filter((values) => words.test(values.words) && clue.fits(values, read));
    if (fitting.length > 0)
      return fitting.filter((each, at) => fitting.findIndex((other) => other.isSameAs(each)) === at);
  }
  return [];
}

/** `named` has the columns that were found by name or by `--map`. */
export function weigh(
  layout: Layout,
  columns: Values[],
  named: Map<string, number>,
  mapped: Map<string, number>,
): Weighed {
  const weighed: Weighed = { places: new Map(named), remarks: [], questions: [] };
  const { places, remarks, questions } = weighed;
  const unread = (): Values[] => {
    const taken = new Set([...places.values(), ...mapped.values()]);
    return columns.filter(({ place }) => !taken.has(place));
  };
  const read = (): Map<string, Values> =>
    new Map([...places].flatMap(([field, place]) => (place in columns ? [[field, columns[place]]] : [])));
  const found: string[] = [];

  for (const [field, clue] of Object.entries(layout.clues ?? {})) {
    const own = read().get(field);
    if (mapped.has(field) || (places.has(field) && !clue.ofEachLocation && !(own && IS_OF_NO_USE[field]?.(own))))
      continue;
    let candidates = candidatesOf(
      own && clue.ofEachLocation ? { ...clue, words: clue.words.slice(0, 1) } : clue,
      unread(),
      read(),
    );
    if (candidates.length === 0) continue;
    if (clue.ofEachLocation) {
      candidates = [...(own ? [own] : []), ...candidates].slice(0, MOST_LOCATIONS);
      if (!candidates.some(({ hasPositive }) => hasPositive) && !own) {
        remarks.push(
          `No product has stock in ${quoted(candidates)}, so it was not read. If that is true, give --map ${field}=COLUMN.`,
        );
        continue;
      }
      candidates.forEach(({ place }, at) => places.set(at === 0 ? field : `${field}${at + 1}`, place));
      found.push(`${quoted(candidates)} as ${field}`);
      continue;
    }
    const kinds = new Set(candidates.map(({ name }) => spellingsOf(name).at(1)));
    if (kinds.size > 1 && field === 'price' && layout.kind === 'items') {
      questions.push(askFor(field, 'the price that shoppers pay', candidates));
    }
    places.set(field, candidates[0].place);
    found.push(`${quoted(candidates.slice(0, 1))} as ${field}`);
  }
  if (found.length > 0) remarks.push(`By their headers and values, it read ${found.join('; ')}. If not, give --map.`);
  noteUnread(layout, weighed, read(), unread(), mapped);
  return weighed;
}

/** A column that looks like what the file otherwise lacks is never passed over in silence. */
function noteUnread(
  { kind, clues = {} }: Layout,
  { remarks, questions }: Weighed,
  read: Map<string, Values>,
  unread: Values[],
  mapped: Map<string, number>,
): void {
  const price = read.get('price');
  if ('price' in clues && !mapped.has('price')) {
    const isPriced = ['price', 'salePrice', 'lineTotal'].some((field) => read.get(field)?.hasPositive);
    const money = unread.filter((values) => values.lookLikeMoney && !NO_PRICE.test(values.words));
    const rivals =
      price && kind === 'items'
        ? candidatesOf({ ...clues.price, words: clues.price.words.slice(-1) }, unread, read)
        : [];
    const others = rivals.filter((rival) => price && !rival.isSameAs(price));
    if (!isPriced && money.length > 0 && kind === 'items') questions.push(askFor('price', 'the price', money));
    else if (!isPriced && money.length > 0) {
      remarks.push(
        `Its lines have no prices, though ${quoted(money)} looks like money. Give --map price=COLUMN for a unit's, or lineTotal=COLUMN.`,
      );
    } else if (price && others.length > 0) {
      remarks.push(
        `Prices are from ${quoted([price])}, and not from ${quoted(others)}. If that is wrong, give --map price=COLUMN.`,
      );
    }
  }
  const isDiscounted = ['lineDiscount', 'orderDiscount', 'discountPercent', 'discountRate'].some(
    (field) => mapped.has(field) || read.get(field)?.hasPositive,
  );
  if (kind === 'events' && 'price' in clues && price?.hasPositive && !isDiscounted) {
    const discounts = unread.filter((values) => DISCOUNT.test(values.words) && values.areAmounts);
    if (discounts.length > 0) {
      remarks.push(
        `${quoted(discounts)} was not taken off the prices. If it should be, give --map lineDiscount=COLUMN, orderDiscount=COLUMN or discountPercent=COLUMN.`,
      );
    }
  }
  if ('title' in clues && !mapped.has('title') && !read.get('title')?.cells.length) {
    const isTitle = (values: Values): boolean =>
      values.areTexts &&
      values.filled >= 0.5 &&
      values.distinct >= 0.7 &&
      values.share(/\p{L} \p{L}/u) >= 0.3 &&
      !NO_TITLE.test(values.words);
    const titles = unread.filter(isTitle);
    if (titles.length > 0) questions.push(askFor('title', "the products' names", titles));
  }
}
