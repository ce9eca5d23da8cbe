/** WooCommerce translates its export's headers, but keeps their order and their values. These give the English names. */
import { woocommerceProducts } from '../layouts/catalogue/woocommerce.js';
import { plainName } from '../read/records.js';
import type { Values } from './values.js';

const TYPE = /^(?:simple|variable|variation|grouped|external)\b/i;
const VISIBILITY = /^(?:visible|catalog|search|hidden)$/i;
const FLAG = /^(?:[01](?:\.0)?|backorder)$/i;
const KNOWN_PRICES = woocommerceProducts.columns.price.map(plainName);

/** Undefined for another file, or one in a language whose names the layout has. */
export function woocommerceNames(columns: Values[], names: string[]): string[] | undefined {
  const type = columns.slice(0, 2).find((values) => values.share(TYPE) >= 0.8);
  const visibility = columns.find((values) => values.filled > 0.9 && values.share(VISIBILITY) === 1);
  if (!type || !visibility || visibility.place - type.place < 5) return undefined;
  if (names.some((name) => KNOWN_PRICES.includes(plainName(name)))) return undefined;
  const meant = [...names];
  const name = (place: number | undefined, ...english: string[]): void => {
    if (place !== undefined) meant.splice(place, english.length, ...english);
  };
  const after = (place: number | undefined, fits: (values: Values) => boolean): Values | undefined =>
    columns.slice((place ?? Infinity) + 1).find(fits);

  name(0, ...['ID', 'Type', 'SKU'].slice(1 - type.place));
  name(visibility.place - 3, 'Name', 'Published', 'Is featured?', 'Visibility in catalog');
  const inStock = after(visibility.place, (values) => values.share(FLAG) === 1);
  if ((inStock?.place ?? 0) - visibility.place > 2) name(visibility.place + 1, 'Short description', 'Description');
  const tax = after(visibility.place, (values) => values.share(/^(?:taxable|shipping|none)$/) === 1);
  if (tax?.place === visibility.place + 5) name(tax.place - 2, 'Date sale price starts', 'Date sale price ends');
  name(inStock?.place, 'In stock?');

  // The prices stand right before the categories, or last.
  const isPrice = (values: Values): boolean => values.areAmounts && values.share(FLAG) < 1;
  const price = after(inStock?.place, (values) => isPrice(values) && (columns.at(values.place + 1)?.areTexts ?? true));
  if (!price) return undefined;
  name(price.place, 'Regular price');
  if (price.place + 1 < names.length) name(price.place + 1, 'Categories');
  if (isPrice(columns[price.place - 1]) && !/\(/.test(names[price.place - 1])) name(price.place - 1, 'Sale price');
  const images = after(price.place, (values) => values.share(/^https?:/) >= 0.9);
  name(images?.place, 'Images');
  if (images?.place === price.place + 4) name(price.place + 2, 'Tags');

  const isVariation = type.all.map((cell) => /^variation/i.test(cell));
  const isParent = ({ all }: Values): boolean => all.every((cell, row) => (cell !== '') === isVariation[row]);
  if (isVariation.includes(true))
    name(after(price.place + 1, (values) => isParent(values) && !values.areImages)?.place, 'Parent');
  for (const number of [1, 2, 3, 4, 5, 6]) {
    const first = after(price.place, ({ name }) => name.match(/\d+/g)?.join() === String(number));
    const hasPair = first && names.at(first.place + 1)?.includes(String(number));
    if (hasPair && first.areTexts && first.distinct < 1)
      name(first.place, `Attribute ${number} name`, `Attribute ${number} value(s)`);
  }
  return meant;
}
