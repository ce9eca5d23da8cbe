/** A product has the lowest price of its variants, and is in stock while one of them is. */

/** Null is unknown. */
export interface Offer {
  price: number | null;
  inStock: boolean | null;
}

/** The product is sold out only where every variant is known to be. */
export function foldVariants(variants: Partial<Offer>[]): Offer {
  const prices = variants.flatMap(({ price }) => price ?? []);
  const isSoldOut = variants.length > 0 && variants.every(({ inStock }) => inStock === false);
  return {
    price: prices.length > 0 ? prices.reduce((lowest, price) => Math.min(lowest, price)) : null,
    inStock: variants.some(({ inStock }) => inStock) || (isSoldOut ? false : null),
  };
}

/** The same as SQL aggregates, for files. There a row that is silent on stock, such as one for a picture, does not count. */
export const VARIANT_TOTALS = 'min(price) AS price, bool_or(in_stock) AS in_stock';
