/** What files take back. */
import { expect, it } from 'vitest';
import { lines } from './files.js';
import { useShop } from './shop.js';

const shop = useShop();
const add = (...rows: string[]) => shop.add(lines(...rows));
const sold = async () => (await shop.orders()).flatMap(({ id, lines }) => lines.map((line) => `${id}: ${line}`));

const SHOPIFY =
  'Name,Financial Status,Subtotal,Shipping,Taxes,Total,Refunded Amount,Payment Method,Source,Lineitem quantity,Lineitem sku,Lineitem price';
const shopify = (head: string) => add(SHOPIFY, `#1,${head},3,a,10`, '#1,,,,,,,,,1,b,10');

it.each([
  ['a refund of an amount', 'partially_refunded,40,0,0,40,8,,', ['#1: a 3 × 8', '#1: b 1 × 8']],
  ['a refund of all but the shipping', 'partially_refunded,40,5,0,45,40,,', []],
  ['tax within the prices', 'paid,40,10,10,50,0,,', ['#1: a 3 × 8', '#1: b 1 × 8']],
  ['tax on top of them', 'paid,40,0,8,48,0,,', ['#1: a 3 × 10', '#1: b 1 × 10']],
  ['a test order', 'paid,40,0,0,40,0,(for testing) Bogus Gateway,', []],
])("reads %s in Shopify's export", async (_what, head, left) => {
  await add('id,title', 'a,A', 'b,B');
  await shopify(head);
  expect(await sold()).toEqual(left);
});

it('lets no older export undo a refund, and takes a later one', async () => {
  await add('id,title', 'a,A', 'b,B');
  await shopify('partially_refunded,40,0,0,40,8,,subscription_contract');
  expect(await shopify('paid,40,0,0,40,0,,')).toMatchObject({
    imported: 0,
    warnings: [expect.stringContaining('--overrule')],
  });
  expect(await sold()).toEqual(['#1: a 3 × 8', '#1: b 1 × 8']);
  await shopify('partially_refunded,40,0,0,40,20,,subscription_contract');
  expect(await sold()).toEqual(['#1: a 3 × 5', '#1: b 1 × 5']);
  expect(await shop.rows('SELECT is_renewal FROM orders')).toEqual([{ is_renewal: true }]);
});

it("takes back what WooCommerce's quantity after refunds lacks, once", async () => {
  const header =
    'Order Number,Order Status,Order Subtotal Amount,Order Refund Amount,SKU,Item Name,Quantity (- Refund),Item Cost';
  const older = [header, '1,Completed,40,0,a,A,3,10', '1,Completed,40,0,b,B,1,10', '2,Completed,5,0,b,B,1,5'];
  await add(...older);
  await add(header, '1,Completed,40,24,a,A,2,10', '1,Completed,40,24,b,B,0,10', '2,Completed,5,0,b,B,0,5');
  expect(await sold()).toEqual(['1: a 2 × 8']);
  await add(...older);
  expect(await sold()).toEqual(['1: a 2 × 8']);
});

it("takes a return line off its own order, or its customer's latest, however often it comes", async () => {
  const header = 'order_id,customer_id,sku,quantity,price,date';
  const sales = [
    '1,ann,a,3,10,2026-01-01',
    '1,ann,a,-2,10,2026-01-01',
    '2,bob,b,2,5,2026-01-02',
    '3,bob,b,1,6,2026-01-09',
  ];
  const returns = ['C2,bob,b,-2,5,2026-01-03', 'C9,cy,z,-1,5,2026-01-03'];
  expect(await add(header, ...sales)).toMatchObject({ imported: 4 });
  expect(await add(header, ...returns)).toMatchObject({ imported: 1, leftOut: 1 });
  expect(await add(header, ...sales, ...returns)).toMatchObject({ imported: 0 });
  expect(await sold()).toEqual(['1: a 1 × 10', '3: b 1 × 6']);
  expect(await shop.counts()).toMatchObject({ users: 2, items: 2 });
  await add(header, ...sales, '1,ann,c,1,7,2026-01-01');
  expect(await sold()).toEqual(['1: a 1 × 10', '1: c 1 × 7', '3: b 1 × 6']);
});

it('counts an order with sub-orders once, and shares a line that is a discount', async () => {
  const rows = ['1,0,a,1,30', '1,0,b,1,10', '1,0,Discount,1,-4', '2,1,a,1,30', '3,1,b,1,10', '4,99,b,1,10'];
  expect(await add('order_id,parent_id,sku,quantity,price', ...rows)).toMatchObject({
    imported: 3,
    leftOut: 3,
    rejected: 0,
    warnings: [expect.stringContaining('customer')],
  });
  expect(await sold()).toEqual(['1: a 1 × 27', '1: b 1 × 9', '4: b 1 × 10']);
});

it('says why a mended status does not count, and counts it when told to', async () => {
  const file = (status: string) => lines('order_id,sku,status', `1,a,${status}`);
  expect(await shop.add(file('Returned'))).toMatchObject({ rejected: 0, leftOut: 1 });
  expect(await shop.add(file('Paid'))).toMatchObject({
    imported: 0,
    leftOutReasons: [{ count: 1, reason: expect.stringContaining('--overrule') }],
  });
  expect(await shop.add(file('Returned'), { statuses: 'Returned=paid', overrule: true })).toMatchObject({
    imported: 1,
  });
  expect(await sold()).toEqual(['1: a ×']);
});
