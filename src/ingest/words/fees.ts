/** What shops call the lines of an order that are no product. */
import { wordSet, wordsIn } from './words.js';

const FEES =
  wordSet(`postage, shipping, delivery, freight, carriage, handling, fee, fees, charge, charges, surcharge, tip,
  gratuity, discount, coupon, adjustment, commission, rounding, tax, vat, versand, versandkosten, porto, rabatt, gebuhr, trinkgeld,
  livraison, frais, remise, pourboire, envio, portes, descuento, propina, spedizione, sconto, frete, verzendkosten`);
/** These say which fee it is. With any other word, as in "Postage Stamp Album", the line is a product. */
const QUALIFIERS = wordSet(`and, by, of, for, standard, express, next, day, flat, rate, free, extra, additional, local,
  international, priority, dotcom, amazon, paypal, bank, card, payment, service, processing, transaction, packing,
  packaging, package, order, cost, costs, price, manual, sales, protection, insurance, route, upgrade, cod, cruk, de, port,
  gastos, spese, di, dhl, ups, und, verpackung`);
const WHOLE_NAMES = wordSet(`manual, giftwrap, giftwrapping, giftwrapservice, giftwrappingservice, packageprotection,
  routepackageprotection, orderprotection, adjustbaddebt, geschenkverpackung, emballagecadeau, envoltoriopararegalo`);

export function isFeeName(name: string): boolean {
  // TIP-01 is a SKU, and "Tip 15%" a fee.
  if (/\d/.test(name) && !/[%\p{Sc}]/u.test(name)) return false;
  const words = wordsIn(name);
  if (WHOLE_NAMES.has(words.join(''))) return true;
  return words.some((word) => FEES.has(word)) && words.every((word) => FEES.has(word) || QUALIFIERS.has(word));
}
