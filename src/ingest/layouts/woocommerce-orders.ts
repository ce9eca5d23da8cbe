/** The Advanced Order Export plug-in of WooCommerce. Its `Item #` counts the lines of an order, and is no product. */
import type { Layout } from './layout.js';
import { orders } from './orders.js';

const { product, ...columns } = orders.columns;

export const woocommerceOrders: Layout = {
  ...orders,
  name: 'woocommerce-orders',
  signs: [['Item Cost', 'Email (Billing)', 'Quantity (- Refund)'], ['Item Name']],
  columns,
};
