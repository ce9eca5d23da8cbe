/** Any table with a row for each line of an order, such as Online Retail; and the other shapes that orders come in. */
import { OF_ORDERS } from '../../evidence/clues.js';
import { splitBaskets, splitLists, splitNested } from '../../read/split-rows.js';
import { userIdOfAddress, type Row } from '../../row.js';
import { names } from '../../words/words.js';
import { ANY_ITEM, itemOf } from '../drafts.js';
import type { Layout } from '../layout.js';
import {
  EMAIL,
  EVENT,
  ITEM,
  ITEM_NAME,
  ITEM_OR_NAME,
  NOT_A_CATALOGUE,
  ORDER,
  QUANTITY,
  RATING,
  SKU,
  USER,
} from '../names.js';
import { NESTED_ITEM, pairs } from './events.js';
import { activityOf, countedStatus, isBought, orderOf } from './lines.js';
import { noteMoney } from './money.js';

const { user, email, time, clock, order, currency } = pairs.columns;

/** What a file may say of an order as a whole. */
const OF_THE_ORDER = {
  ...{ user, email, order, time, clock, currency },
  status: names(
    'order_status, status, invoice_status, bestellstatus, auftragsstatus, statut, statut_de_la_commande, estado, estado_del_pedido, stato',
  ),
  payment: names('financial_status, payment_status, zahlungsstatus'),
  cancelled: names('cancelled_at, canceled_at'),
  test: names('test, is_test, test_order, test_mode'),
  renewal: names('renewal, is_renewal'),
  updatedAt: names('updated_at, order_updated_at, date_modified_gmt, date_modified, modified_at, last_updated_date'),
};

const NOBODY = /^(?:-1|guest|gast|invite|invitado|anonymous|walk.?in(?: customer)?)$/i;

/** Shops give every guest the id 0, where a data set may count its users from there. A name is hashed, as an address is. */
function customerOf(row: Row): string | null {
  const id = row.user();
  if (id === null || (id.length < 17 && NOBODY.test(id))) return row.userByAddress();
  if (id === '0' && (row.hasColumn('email') || !/^(?:userid|uid|user)$/.test(row.nameOf('user')))) return null;
  return row.isNamed(id) ? userIdOfAddress(id) : id;
}

/** With one of these, a line's price or standing depends on other rows. */
const SURVEYED = ['orderDiscount', 'orderRefund', 'quantityLeft', 'quantityRefunded', 'parentOrder', 'lineKind'];

export const orders: Layout = {
  name: 'orders',
  kind: 'events',
  columns: {
    quantityLeft: ['Quantity (- Refund)'],
    ...pairs.columns,
    ...OF_THE_ORDER,
    quantityRefunded: names('qty_refunded, quantity_refunded, refunded_quantity, quantity_returned, returned_quantity'),
    orderRefund: names('order_refund_amount, refunded_amount, total_refunded, refunded_total, order_refund'),
    parentOrder: names('parent_order_id, parent_order, order_parent_id, parent_id, post_parent'),
    parentLine: ['parent_item_id'],
    lineKind: names('order_item_type, line_item_type, line_type'),
    orderDiscount: [],
    lineTotal: names('line_total, row_total, line_amount, item_total, sales, gesamtpreis, total_ligne, importe'),
    lineDiscount: names('line_discount, lineitem_discount, item_discount, item_promotion_discount'),
    discountPercent: names('discount_percent, discount_percentage, discount_pct'),
    discountRate: names('discount_rate, discount'),
  },
  // Above that, a discount may be an amount or a percentage, of the line or of the order.
  fits: {
    discountRate: (cells) => cells.every((cell) => /^0?(?:[.,]\d+)?$/.test(cell)),
    lineKind: (cells) => cells.some((cell) => /^(?:product|line.?item|item)$/i.test(cell)),
  },
  clues: OF_ORDERS,
  adapt(read) {
    const hasDiscountLines = ['price', 'lineTotal'].some((field) => read.get(field)?.share(/^[-−(]/));
    const needsSurvey = hasDiscountLines || SURVEYED.some((field) => read.has(field));
    return needsSurvey ? { ...this, surveys: this.surveys ?? [noteMoney] } : this;
  },
  needs: [ANY_ITEM, ['order', 'quantity', 'quantityLeft'], ['order', 'user', 'email']],
  unless: [...EVENT.filter((name) => name !== 'type'), ...RATING],
  carried: ['user', 'email', 'time', 'status', 'payment', 'cancelled', 'currency', 'test', 'renewal', 'parentOrder'],
  remark: (row) =>
    row.hasColumn('user') || row.hasColumn('email')
      ? undefined
      : 'No column names the customer. Unless a file of the orders does, they count for bought-together alone. If one does, give --map user=COLUMN.',
  read: (row, context) =>
    isBought(row, context) ? activityOf(row, customerOf(row), itemOf(row), 'purchase', context) : null,
  mention: pairs.mention,
  order: orderOf,
};

/** A row for each order, whose lines are in another file. */
export const orderHeaders: Layout = {
  name: 'order-headers',
  kind: 'events',
  loaded: 'before-events',
  columns: OF_THE_ORDER,
  needs: [['order'], ['user', 'email', 'time', 'status']],
  unless: [...(orders.unless ?? []), ...ANY_ITEM.flatMap((field) => orders.columns[field]), ...QUANTITY],
  // Where ids repeat, the rows are lines whose product's column has an unknown name.
  suits: (rows) => new Set(rows.map((row) => row.text('order'))).size >= 0.95 * rows.length,
  remark: () =>
    'No column names a product, so it was read as orders whose lines are in another file. If one does, give --map item=COLUMN.',
  read(row, context) {
    const header = orderOf(row, context);
    if (!header) return row.reject('the row has no order');
    const isPaid = (countedStatus(row, context) ?? 'paid') === 'paid';
    return { ...header, userId: isPaid ? customerOf(row) : null, time: row.time() };
  },
};

const PRODUCTS = names(
  'products, items, product_names, product_ids, item_ids, skus, product_list, item_list, produits, productos',
);
const PRODUCT = [...ITEM_OR_NAME, ...ITEM_NAME];

/** A row for each order, with its products in one cell. */
export const orderLists: Layout = {
  ...orders,
  name: 'order-lists',
  clues: undefined,
  split(table, { map }) {
    const named = map.get('product');
    return named ? splitLists(table, [named], []) : splitLists(table, PRODUCT, PRODUCTS);
  },
  signs: [[...ORDER, ...USER, ...EMAIL]],
  unless: [...(orders.unless ?? []), ...ITEM, ...SKU],
  columns: { ...OF_THE_ORDER, order: [...ORDER, 'basket'], product: [...PRODUCTS, ...PRODUCT] },
  needs: [['product']],
  mention: undefined,
};

/** Orders as the APIs of shops give them, each with a list of its lines. */
export const nestedOrders: Layout = {
  ...orders,
  name: 'nested-orders',
  clues: undefined,
  split: splitNested,
  columns: {
    ...OF_THE_ORDER,
    // Shopify's own `user_id` is a member of staff.
    user: ['customer.id', ...user],
    // Shopify's name, such as #1001, is what its other exports call an order.
    order: ['order_id', 'name', ...ORDER, 'id'],
    time: ['date_created_gmt', ...time, 'created_on'],
    ...NESTED_ITEM,
    lineDiscount: ['item.total_discount'],
    parentOrder: ['parent_id'],
  },
  fits: { order: (cells) => cells.every((cell) => !cell.includes(' ')) },
  // A catalogue's bundles have lists of products too.
  signs: [NOT_A_CATALOGUE],
  needs: [['order'], ['item', 'variant', 'sku', 'name']],
};

/** No header and no customers: a line is an order, and a cell a product. */
export const baskets: Layout = {
  ...orders,
  name: 'baskets',
  clues: undefined,
  split: (table, { format }) => splitBaskets(table, format !== undefined),
  columns: { order: ['basket'], product: ['product'] },
  needs: [['order'], ['product']],
  remark: () =>
    'It was read as one basket a line, which counts for bought-together alone. If it is a table, give --map.',
  mention: undefined,
};
