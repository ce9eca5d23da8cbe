/** The words and prices of generated items. Brands and product names are made from syllables. */
import { seededHash, seededRandom } from '../evaluation/random.js';
import { DEPARTMENTS } from './departments.js';
import { bell, pick, type Random } from './draws.js';
import { type Market, Stream } from './market.js';

export interface GeneratedItem {
  itemId: string;
  title: string;
  description: string;
  /** One path, or none. */
  categories: string[];
  brand: string;
  price: number;
  available: boolean;
}

const UNCATEGORISED_SHARE = 0.15;
const UNAVAILABLE_SHARE = 0.02;

const STARTS = 'Al Bel Bran Cal Cor Dun El Fen Gal Hal Is Jun Kel Lor Mar Nor Or Pel Quil Ros Sol Tam Ul Ver Wen Yar';
const MIDDLES = 'a e i o u ad en il om ur av es ir ol ul';
const BRAND_ENDS = 'wick mere dell vane holt brook stead croft wyth ford';
const NAME_ENDS = 'a o is on ia en ix ara ino elle';
const [starts, middles, brandEnds, nameEnds] = [STARTS, MIDDLES, BRAND_ENDS, NAME_ENDS].map((text) => text.split(' '));

const PROMISES = [
  'Covered by a two-year guarantee.',
  'Ships in plastic-free packaging.',
  'Made in small batches.',
  'Return it within thirty days if it does not suit.',
  'Comes boxed, ready to give.',
  'A favourite in our own workshop.',
];

/** Word number `n` of an endless list, the short ones first. */
function coin(n: number, ends: string[], link: string): string {
  const short = starts.length * ends.length;
  // 37 shares no factor with `short`, so neighbouring numbers get unlike words.
  const stem = (n * 37) % short;
  let word = starts[stem % starts.length];
  for (let rest = Math.floor(n / short); rest > 0; rest = Math.floor((rest - 1) / middles.length)) {
    const middle = middles[(rest - 1) % middles.length];
    word += middle.length === 1 ? middle + link : middle;
  }
  return word + ends[Math.floor(stem / starts.length)];
}

export function itemIdOf(market: Market, item: number): string {
  return `P${String(item + 1).padStart(Math.max(4, String(market.size.items).length), '0')}`;
}

/** The chance of name n falls as 1/n, as that of real words does. */
function productName(market: Market, random: Random): string {
  return coin(Math.floor(50 * (1 + market.size.items / 10) ** random()), nameEnds, 'v');
}

export function describeItem(market: Market, slot: number): GeneratedItem {
  const { seed, rangeSize, departmentSize } = market;
  const random = seededRandom(seededHash(seed, Stream.item, slot) * 2 ** 32);
  const range = Math.floor(slot / rangeSize);
  const department = DEPARTMENTS[Math.floor(slot / departmentSize)];
  const shelf = department.shelves[slot % department.shelves.length];
  const brand = coin(range, brandEnds, 'n');
  const houseStyle = department.styles[range % department.styles.length];
  const style = random() < 0.5 ? houseStyle : pick(random, department.styles);
  const noun = pick(random, shelf.nouns);
  const name = productName(market, random);
  const model = random() < 0.2 ? ` ${pick(random, starts)[0]}${10 + Math.floor(random() * 990)}` : '';
  const priceLevel = 0.7 + 0.7 * seededHash(seed, Stream.range, range);
  return {
    itemId: itemIdOf(market, market.itemAt[slot]),
    title: `${brand} ${name}${model} ${style} ${noun}, ${pick(random, department.finishes)}`,
    description:
      `The ${name} ${noun.toLowerCase()} from ${brand}, with ${shelf.feature}. ` +
      `Made for ${pick(random, department.uses)}. ${pick(random, PROMISES)}`,
    categories: random() < UNCATEGORISED_SHARE ? [] : [`${department.name} > ${shelf.name}`],
    brand,
    price: (100 * Math.ceil(shelf.price * priceLevel * Math.exp(0.2 * bell(random))) - 1) / 100,
    available: random() >= UNAVAILABLE_SHARE,
  };
}
