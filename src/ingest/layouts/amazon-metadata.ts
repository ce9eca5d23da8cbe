/** The items that go with `amazon-reviews`. */
import { categoriesOf, storable, textOf } from '../cells/text.js';
import type { Row } from '../row.js';
import type { Layout } from './layout.js';
import { NOT_A_CATALOGUE } from './names.js';

export const amazonMetadata: Layout = {
  name: 'amazon-metadata',
  kind: 'items',
  signs: [
    ['asin', 'parent_asin'],
    ['salesRank', 'imUrl', 'related', 'also_buy', 'also_view', 'main_cat', 'bought_together', 'rating_number'],
  ],
  unless: NOT_A_CATALOGUE,
  columns: {
    item: ['parent_asin', 'asin'],
    title: ['title'],
    description: ['description'],
    features: ['features', 'feature'],
    categories: ['categories', 'category'],
    mainCategory: ['main_category', 'main_cat'],
    brand: ['brand', 'store'],
    price: ['price'],
    image: ['imUrl', 'imageURLHighRes', 'imageURL', 'image', 'images'],
  },
  needs: [['item']],
  read(row) {
    const itemId = row.id('item');
    if (itemId === null) return row.reject('the row has no item');
    // 2014 has a list of paths. The later years have the levels of one path.
    const listed = row.list('categories');
    return {
      kind: 'item',
      role: 'product',
      itemId,
      title: row.prose('title'),
      description: row.prose('description') ?? row.prose('features'),
      categories:
        categoriesOf(listed.some(Array.isArray) ? listed : [listed]) ?? categoriesOf([row.prose('mainCategory')]),
      brand: row.prose('brand'),
      price: row.price(),
      imageUrl: imageOf(row),
    };
  },
};

function imageOf(row: Row): string | null {
  const [first] = row.list('image', /\s/);
  return (
    storable(textOf(typeof first === 'object' && first !== null && 'large' in first ? first.large : first)) || null
  );
}
