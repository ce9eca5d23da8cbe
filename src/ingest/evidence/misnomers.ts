/** Columns whose values show that their name means something else than usual. Each rule gives the name that is meant. */
import { EMAIL, EVENT, ITEM, ITEM_NAME, ITEM_OR_NAME, ORDER, QUANTITY, SKU, USER } from '../layouts/names.js';
import { plainName, spellingsOf } from '../read/records.js';
import { stock } from './clues.js';
import type { Values } from './values.js';
import { woocommerceNames } from './woocommerce-names.js';

/** Gives the share of some texts that are ids or SKUs in the shop's catalogue. */
export type CatalogueCheck = (texts: string[]) => Promise<number>;

const MOST_CHECKED = 200;

export async function namesMeant(columns: Values[], names: string[], inCatalogue?: CatalogueCheck): Promise<string[]> {
  const meant = woocommerceNames(columns, names) ?? [...names];
  const called = (...lists: string[][]): Values | undefined => {
    const wanted = new Set(lists.flat().map(plainName));
    return columns.find(({ place }) => spellingsOf(meant[place]).some((name) => wanted.has(name)));
  };
  const [order, buyer, quantity, sku] = [called(ORDER), called(USER, EMAIL), called(QUANTITY), called(SKU)];

  // Shopware calls a SKU the order number. An order would have a customer or a quantity, and no stock.
  const hasStock = columns.some(({ words }) => stock.words[0].test(words) && !/code/.test(words));
  if (order && !buyer && !quantity && hasStock && order.distinct === 1) meant[order.place] = 'item_sku';

  // Magento's item_id is that of the order's line.
  const line = called(['item_id']);
  const product = called(['product_id']) ?? sku;
  if (order && line?.distinct === 1 && product && line.share(/^\d+$/) === 1) {
    if (product !== sku || product.distinct < 1 || called(['qty_ordered', 'row_total'])) meant[line.place] = 'line_id';
  }

  // A till's type of event tells sales from refunds, as the sign of the quantity does.
  const event = called(EVENT.filter((name) => name !== 'type'));
  if (order && event && event.share(/^(?:payment|sale|refund|return)$/i) === 1 && event.share(/^sale$/i) === 0) {
    meant[event.place] = 'kind of receipt';
  }

  // A till has a count under this name for each of its locations, where other files have yes or no.
  const isCount = (each: Values): boolean => each.areNumbers && (each.share(/^-?[01]$/) < 1 || /[[(]/.test(each.name));
  const counts = columns.filter((each) => spellingsOf(meant[each.place]).includes('instock') && isCount(each));
  if (!meant.includes('Regular price')) for (const { place } of counts) meant[place] = 'stock count';

  if (inCatalogue && (order ?? buyer) && !called(ITEM, SKU, ITEM_NAME, ITEM_OR_NAME)) {
    // Quantities and other small numbers would be found among the ids by chance.
    const codes = columns.filter(
      (each) => each !== order && each !== buyer && each.areCodes && each.share(/^\d{1,3}$/) < 0.5,
    );
    for (const { cells, place } of codes.slice(0, 40)) {
      if ((await inCatalogue([...new Set(cells)].slice(0, MOST_CHECKED))) < 0.8) continue;
      meant[place] = 'sku';
      break;
    }
  }
  return meant;
}
