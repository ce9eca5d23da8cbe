/** What a shopper can buy of a product, and for how much. */
import { foldVariants, type Offer } from '../catalogue/variants.js';
import type { Priced, ProductCopy } from './changes.js';
import { factsOf, type Known } from './facts.js';

type Variant = Priced & Pick<Offer, 'inStock'>;

/** The cheapest variant that can be bought. A free one, such as a swatch, is not the product. */
function cheapestOf(variants: Variant[]): Variant {
  const priced = variants.filter(({ price }) => price).sort((one, other) => Number(one.price) - Number(other.price));
  const cheapest = priced.find(({ inStock }) => inStock !== false) ?? priced.at(0) ?? variants.at(0);
  const { inStock } = foldVariants(variants.filter(({ price }) => price !== 0));
  return { price: cheapest?.price, listPrice: cheapest?.listPrice, inStock };
}

/** The stock is null where nothing says whether that of a variant without any is counted. */
function variantsOf({ variants, version, fields }: ProductCopy, known: Known): Variant[] {
  return variants.map(({ id, inStock, isUndescribed, price = fields.price, listPrice = fields.listPrice }) => {
    const [stock, tracking, synced] = ['stock', 'tracking', 'variation'].map((slot) => known.get(`${slot}:${id}`));
    if (isUndescribed) {
      const last = synced?.kind === 'variation' ? synced : { inStock: null, version: [0] };
      return stock?.kind === 'stock' && stock.version[0] >= last.version[0]
        ? { ...last, inStock: stock.inStock }
        : last;
    }
    if (stock?.kind === 'stock' && stock.version[0] >= Math.max(...version))
      return { price, listPrice, inStock: stock.inStock };
    return { price, listPrice, inStock: inStock ?? (tracking?.kind === 'tracking' ? !tracking.tracked : null) };
  });
}

/**
 * A WooCommerce copy only sums up its variations, with the lowest price of any. Variations that changed after it overrule
 * it, and it stands in for those that have not been seen. Older ones count while they agree with it.
 */
export function offerOf(copy: ProductCopy, known: Known): Variant {
  const { variationIds, version } = copy;
  const summed = cheapestOf(variantsOf(copy, known));
  if (!variationIds) return summed;
  const variations = factsOf(known, 'variation');
  const listed = variations.filter(({ variantId }) => variationIds.includes(variantId));
  const newer = variations.filter((each) => each.version[0] >= version[0]);
  const isWhole = listed.length === variationIds.length;
  if (newer.length > 0) return cheapestOf([...newer, ...(isWhole ? listed : [summed])]);
  const agrees = isWhole && listed.length > 0 && foldVariants(listed).price === summed.price;
  if (!agrees) return summed;
  const cheapest = cheapestOf(listed);
  const hasOnlyFreeStock = foldVariants(listed).inStock && !cheapest.inStock;
  return { ...cheapest, inStock: hasOnlyFreeStock ? false : summed.inStock };
}
