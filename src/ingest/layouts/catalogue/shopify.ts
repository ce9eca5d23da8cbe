/** Shopify's product export, under its old and its new column names. A product's handle is its id. */
import { NOT_A_CATALOGUE } from '../names.js';
import { catalogue } from './catalogue.js';
import { optionColumns } from './platform.js';

const OWN_MARKS = ['Body (HTML)', 'Variant SKU', 'Variant Price', 'Variant Inventory Qty', 'URL handle'];

export const shopifyProducts = catalogue({
  name: 'shopify-products',
  // Tills have handles and options too, but call a title a name.
  signs: [
    [...OWN_MARKS, 'Option1 Value'],
    [...OWN_MARKS, 'Title'],
  ],
  unless: NOT_A_CATALOGUE,
  columns: {
    item: ['Handle', 'URL handle'],
    title: ['Title'],
    description: ['Body (HTML)', 'Description'],
    brand: ['Vendor'],
    categories: ['Type', 'Custom Product Type', 'Product Type'],
    mainCategory: ['Product Category', 'Standardized Product Type', 'Category'],
    tags: ['Tags'],
    published: ['Published', 'Published on online store'],
    status: ['Status'],
    image: ['Image Src', 'Product image URL'],
    id: ['ID', 'Product ID'],
    variant: ['Variant ID'],
    sku: ['Variant SKU', 'SKU'],
    price: ['Variant Price', 'Price'],
    listPrice: ['Variant Compare At Price', 'Compare-at price'],
    ...optionColumns(3, ['Option# Name'], ['Option# Value']),
    tracker: ['Variant Inventory Tracker', 'Inventory tracker'],
    stock: ['Variant Inventory Qty', 'Inventory quantity'],
    backorder: ['Variant Inventory Policy', 'Continue selling when out of stock'],
    createdAt: ['Created At'],
    hidden: ['Hidden'],
  },
  needs: [['item'], ['title', 'price', 'stock', 'url']],
  variants: 'same-id',
  foundByName: true,
  separators: { categories: null },
  path: '/products/{item}',
  prefixes: { id: 'gid://shopify/Product/', variant: 'gid://shopify/ProductVariant/' },
});
