/** The order exports of shop platforms, each with a row for each line. */
import { aliasesOf, skuOf } from '../drafts.js';
import type { Layout } from '../layout.js';
import { activityOf, isBought, noteOrder } from './lines.js';
import { orders } from './orders.js';

/** Only an order's first row has its own fields. */
const LINE_ITEMS = {
  user: ['Customer ID'],
  email: ['Email'],
  time: ['Created at', 'Paid at'],
  sku: ['Lineitem sku'],
  name: ['Lineitem name'],
  quantity: ['Lineitem quantity'],
  price: ['Lineitem price'],
  lineDiscount: ['Lineitem discount'],
  orderDiscount: ['Discount Amount'],
  currency: ['Currency'],
  status: ['Financial Status'],
  cancelled: ['Cancelled at'],
  updatedAt: ['Updated at'],
  orderRefund: ['Refunded Amount', 'Amount Refunded'],
};

export const shopifyOrders: Layout = {
  name: 'shopify-orders',
  kind: 'events',
  signs: [['Lineitem name', 'Lineitem sku']],
  columns: {
    order: ['Name'],
    ...LINE_ITEMS,
    subtotal: ['Subtotal'],
    shipping: ['Shipping'],
    tax: ['Taxes'],
    taxName: ['Tax 1 Name'],
    total: ['Total'],
    paymentMethod: ['Payment Method'],
    source: ['Source'],
  },
  needs: [['order'], ['sku', 'name']],
  carried: orders.carried,
  surveys: [noteOrder],
  read(row, context) {
    if (!isBought(row, context)) return null;
    const name = row.text('name');
    const variantAt = name?.replaceAll('–', '-').lastIndexOf(' - ') ?? -1;
    // The last is for a variant that the shop no longer has.
    const aliases = aliasesOf(
      ['sku', skuOf(row)],
      ['title', name],
      ['title', name && variantAt > 0 ? name.slice(0, variantAt) : null],
    );
    return activityOf(row, row.user(), aliases.length === 0 ? null : { aliases, newId: null }, 'purchase', context);
  },
  order: orders.order,
};

export const squarespaceOrders: Layout = {
  ...orders,
  name: 'squarespace-orders',
  clues: undefined,
  signs: [['Lineitem variant']],
  columns: { order: ['Order ID'], ...LINE_ITEMS },
  needs: shopifyOrders.needs,
  surveys: [noteOrder],
};

const { product, ...columns } = orders.columns;

/** The Advanced Order Export plug-in. Its `Item #` counts the lines of an order, and is no product. */
export const woocommerceOrders: Layout = {
  ...orders,
  name: 'woocommerce-orders',
  signs: [['Item Cost', 'Email (Billing)', 'Quantity (- Refund)'], ['Item Name']],
  columns: {
    ...columns,
    price: ['Item Cost', ...columns.price],
    orderedValue: ['Order Subtotal Amount'],
    couponValue: ['Cart Discount Amount'],
  },
  // Its other columns are those of the order as a whole.
  clues: undefined,
};

/** Etsy's sold order items. */
export const etsyOrders: Layout = {
  ...orders,
  name: 'etsy-orders',
  signs: [['Sale Date'], ['Listing ID'], ['Item Name']],
  columns: { ...columns, orderDiscount: ['Discount Amount'] },
  clues: undefined,
  usersAreNames: true,
  dateOrder: 'mdy',
  surveys: [noteOrder],
};

/** The order report of Amazon's Seller Central. Its `item-price` is that of the whole line. */
export const amazonOrders: Layout = {
  ...orders,
  name: 'amazon-orders',
  signs: [['amazon-order-id']],
  columns: { ...columns, order: ['amazon-order-id'], price: [], lineTotal: ['item-price'] },
  clues: undefined,
};

/** Shopware 5's orders. Only a line of `mode` 0 is a product. */
export const shopwareOrders: Layout = {
  ...orders,
  name: 'shopware-orders',
  signs: [['orderDetailId'], ['orderStatusID'], ['mode']],
  columns: {
    ...columns,
    item: [],
    sku: ['articleNumber'],
    order: ['number', 'orderId'],
    status: ['orderStatusID'],
    lineKind: ['mode'],
  },
  fits: undefined,
  clues: undefined,
  statuses: { '-1': 'abandoned', '4': 'cancelled' },
};
