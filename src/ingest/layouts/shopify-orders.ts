/** Shopify's order export: a row for each line, with the order's own fields on its first. */
import { aliasesOf, eventOf, skuOf } from './drafts.js';
import type { Layout } from './layout.js';

export const shopifyOrders: Layout = {
  name: 'shopify-orders',
  kind: 'events',
  signs: [['Lineitem name', 'Lineitem sku']],
  columns: {
    order: ['Name'],
    user: ['Customer ID'],
    email: ['Email'],
    time: ['Created at', 'Paid at'],
    sku: ['Lineitem sku'],
    name: ['Lineitem name'],
    status: ['Financial Status'],
    cancelled: ['Cancelled at'],
  },
  needs: [['order'], ['sku', 'name']],
  carried: ['user', 'email', 'time'],
  note(row) {
    const order = row.id('order');
    const cancelled = row.cell('cancelled') !== null || /^(voided|expired)$/i.test(row.text('status') ?? '');
    return order !== null && cancelled ? [order, 'cancelled'] : null;
  },
  read(row, { notes }) {
    if (notes.has(row.id('order') ?? '')) return row.leaveOut('the order is cancelled');
    const name = row.text('name');
    const variantAt = name?.replaceAll('–', '-').lastIndexOf(' - ') ?? -1;
    // The last is for a variant that the shop no longer has.
    const aliases = aliasesOf(
      ['sku', skuOf(row)],
      ['title', name],
      ['title', name && variantAt > 0 ? name.slice(0, variantAt) : null],
    );
    return eventOf(row, row.user(), aliases.length === 0 ? null : { aliases, newId: null }, 'purchase');
  },
};
