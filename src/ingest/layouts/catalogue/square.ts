/** Square's item library. A row is a variation, whose SKU may be blank, and the rows of one name are one item. */
import { OF_STOCK } from '../../evidence/clues.js';
import { catalogue } from './catalogue.js';
import { optionColumns } from './platform.js';

export const squareItems = catalogue({
  name: 'square-items',
  signs: [['Token', 'Reference Handle'], ['Item Name'], ['Variation Name']],
  columns: {
    variant: ['Token'],
    title: ['Item Name'],
    sku: ['SKU'],
    description: ['Description'],
    categories: ['Categories', 'Category'],
    mainCategory: ['Reporting Category'],
    price: ['Price'],
    salePrice: ['Online Sale Price'],
    visibility: ['Square Online Item Visibility', 'Visibility'],
    discontinued: ['Archived'],
    ...optionColumns(3, ['Option Name #'], ['Option Value #']),
    hidden: ['Hidden'],
  },
  clues: OF_STOCK,
  // A seller without an online shop has nothing visible.
  fits: { visibility: (cells) => cells.some((cell) => /^visible$/i.test(cell)) },
  needs: [['title']],
  ids: ['title'],
  variants: 'same-id',
  foundByName: true,
  separators: { categories: /,/ },
  // Of two categories with one name, each has its token behind it.
  spellings: { categories: (name) => name.replace(/ \([A-Z\d]{24}\)$/, '') },
});
