import { describe, expect, it } from 'vitest';
import type { RejectedRow } from '../../src/ingest/output/rejected-rows.js';
import { importFiles } from '../../src/ingest/import-files.js';
import { fixture, lines, preview, saved } from './files.js';
import { tallyOf, useShop } from './shop.js';

const shop = useShop();
const exported = (path: string): string => fixture(`exports/${path}`);

describe('money', () => {
  it("shares a Shopify order's discount among its lines, and leaves one on shipping aside", async () => {
    await shop.add(lines('Handle,Title,Variant SKU', 'a,Cap,A', 'b,Mug,B'));
    await shop.add(
      lines(
        'Name,Financial Status,Currency,Subtotal,Discount Amount,Lineitem quantity,Lineitem price,Lineitem sku,Lineitem discount',
        '#1,,,,,1,20.00,B,0',
        '#1,partially_refunded,EUR,45.00,15.00,2,20.00,A,10.00',
        '#2,paid,USD,59.70,4.90,3,19.90,A,0',
      ),
    );
    // The lines come to 30 + 20, of which the subtotal is nine tenths.
    expect(await shop.orders()).toEqual([
      { id: '#1', user: null, status: 'paid', currency: 'EUR', lines: ['a 2 × 13.5', 'b 1 × 18'] },
      { id: '#2', user: null, status: 'paid', currency: 'USD', lines: ['a 3 × 19.9'] },
    ]);
  });

  it.each([
    ['order,sku,quantity,unit_price,discount\n1,a,4,6.00,0.1', 4, '5.4'],
    ['order,sku,quantity,unit_price,discount\n1,a,4,6.00,5', 4, '6'],
    ['order,sku,quantity,unit_price,discount_percent\n1,a,1,0.3,10%', 1, '0.27'],
    ['order,sku,quantity,line_total\n1,a,3,10', 3, '3.333333'],
    ['order;sku;Menge;Einzelpreis\n1;a;0,5;1.299,90 €', 0.5, '1299.9'],
    ['amazon-order-id,sku,quantity,item-price,item-promotion-discount\n1,a,2,20.00,-3.00', 2, '8.5'],
    ['user,item,type,quantity,price\nu,a,purchase,2,0.07', 2, '0.07'],
    ['Sale Date,Item Name,Quantity,Price,Discount Amount,Listing ID,Order ID\n03/04/26,Mug,2,22,2,9,1', 2, '21'],
    ['Order ID,Discount Amount,Lineitem quantity,Lineitem price,Lineitem sku,Lineitem variant\n1,3,3,5,a,S', 3, '4'],
    [
      '{"id":1,"customer":{"id":2},"line_items":[{"product_id":7,"quantity":2,"price":"8.00","total_discount":"1.00"}]}',
      2,
      '7.5',
    ],
  ])('reads quantity and unit price: %j', async (file, quantity, price) => {
    expect((await preview(file)).firstRows).toMatchObject([{ type: 'purchase', quantity, price }]);
  });
});

describe('one order, stored once', () => {
  const HEADER = 'order,customer_id,sku,quantity,price,status';

  it('stops counting an order that a later export has as refunded, and takes an edited one as it is', async () => {
    await shop.add(lines(HEADER, '1,u,a,1,5,paid', '1,u,b,1,5,', '2,u,a,1,5,paid', '2,u,b,1,5,paid'));
    await shop.add(lines(HEADER, '1,u,a,1,5,refunded', '1,u,b,1,5,', '2,u,a,3,5,paid'));
    expect(await shop.orders()).toMatchObject([
      { id: '1', status: 'refunded', lines: [] },
      { id: '2', status: 'paid', lines: ['a 3 × 5'] },
    ]);
  });

  it('keeps the lines that were sent, where each has a status', async () => {
    await shop.add(
      lines(HEADER, '1,u,a,1,5,Shipped', '1,u,b,1,5,Cancelled', '2,u,a,1,5,Cancelled', '2,u,b,1,5,Shipped'),
    );
    expect(await shop.orders()).toMatchObject([{ lines: ['a 1 × 5'] }, { lines: ['b 1 × 5'] }]);
  });

  it('joins lines to orders that come in a later command', async () => {
    await shop.load([exported('northwind-orders-and-lines/order_details.csv')]);
    expect(tallyOf((await shop.load([exported('northwind-orders-and-lines/orders.csv')]))[0])).toEqual([3, 3, 0, 0]);
    expect((await shop.orders()).map(({ user }) => user)).toEqual(['CUSTA', 'CUSTB', 'CUSTA']);
  });

  it('does not take lines for orders where their product has an unknown column', async () => {
    await expect(preview(lines('order,customer,thing', '1,u,a', '1,u,b'))).rejects.toThrow('--map item=COLUMN');
  });

  it("does not take a catalogue's bundles for orders", async () => {
    expect((await preview('[{"id":"set","title":"Set","items":[{"sku":"a","quantity":2}]}]')).format).toBe('items');
  });

  it('does not take a table of words for baskets', async () => {
    await expect(preview(lines('yes,no,yes', 'no,no,', 'yes,yes,no', 'no,,'))).rejects.toThrow('--map');
  });

  it('takes a number before each basket for no product', async () => {
    await shop.add(lines('0,tea,jam,', '1,jam,,', '2,oats,tea,jam'));
    expect((await shop.orders()).map(({ lines }) => Object(lines).length).sort()).toEqual([1, 2, 3]);
  });

  it('keeps the baskets of two files apart, and adds only the new ones of a file that has grown', async () => {
    const first = ['tea,jam', 'jam', 'oats,tea,jam'];
    await shop.add(lines(...first));
    await shop.add(lines(...first, 'jam,oats').replaceAll(',', ';'));
    await shop.add(lines('Item(s),Item 1,Item 2,Item 3', '1,oats,,', '3,jam,tea,oats', '2,tea,jam,'));
    expect((await shop.orders()).map(({ lines }) => Object(lines).length).sort()).toEqual([1, 1, 2, 2, 2, 3, 3]);
  });

  it('rejects a row from the future, so that it is not stored anew each time', async () => {
    const inHours = (hours: number): string => new Date(Date.now() + hours * 3_600_000).toISOString();
    const file = lines('user,item,rating,date', `a,x,5,${inHours(23)}`, `b,x,5,${inHours(25)}`, 'c,x,5,20260301');
    expect(await preview(file)).toMatchObject({
      reasons: [{ reason: 'the time is more than a day in the future', count: 1, firstLine: 3 }],
      firstRows: [{ userId: 'a' }, { userId: 'c', time: '2026-03-01T00:00:00.000Z' }],
    });
  });

  it('knows whose row it rejects, also where only the first line of the order says', async () => {
    const rejected: RejectedRow[] = [];
    const file = saved(lines(HEADER, '1,ann,a,1,5,paid', '1,,..,1,5,', '2,bob,a,1,5,void', '3,cy,Postage,1,5,paid'));
    await importFiles(shop.db, [file], {}, { onRejected: async (rows) => void rejected.push(...rows) });
    expect(rejected.map(({ userId }) => userId)).toEqual(['ann', 'ann']);
  });
});

describe('guesses', () => {
  const FEES = exported('fee-lines/invoices.csv');
  const decided = (report: { guesses: { about: string; value: string; takenAs: string }[] }, of: string) =>
    Object.fromEntries(report.guesses.flatMap(({ about, value, takenAs }) => (about === of ? [[value, takenAs]] : [])));

  it('names the fees and the column of prices', async () => {
    const [report] = await shop.load([FEES]);
    expect(Object.keys(decided(report, 'fee'))).toEqual(['POSTAGE', 'Gift wrap', 'Shipping Protection', 'Manual']);
    expect(decided(report, 'price')).toEqual({ UnitPrice: 'price' });
  });

  it('takes the word of flags, by name or SKU', async () => {
    await shop.load([FEES], { notFees: 'gift wrap,M', fees: '30011' });
    expect((await shop.items()).map(({ item }) => item)).toEqual(['30010', '30012', 'M', 'WRAP']);
    expect((await shop.load([FEES], { notFees: 'all' }))[0].rejected).toBe(0);
  });

  it('keeps a product of the catalogue, whatever its name', async () => {
    await shop.add(lines('sku,title', 'WRAP,Gift wrap'));
    expect(decided((await shop.load([FEES]))[0], 'fee')).toMatchObject({ 'Gift wrap': 'product', POSTAGE: 'fee' });
    expect(await shop.events()).toContainEqual(expect.objectContaining({ item: 'WRAP' }));
  });

  it.each([
    [
      'order,sku,status\n1,a,On hold\n2,a,Lost',
      { statuses: 'on-hold=paid, lost=cancelled' },
      'status',
      ['unpaid', 'paid'],
      ['paid', 'cancelled'],
    ],
    [
      'user,item,event\nu,a,peek\nu,a,click',
      { eventWords: 'peek=cart,click=skip' },
      'event',
      ['unknown', 'view'],
      ['cart', 'skip'],
    ],
  ])('reports words, and lets a flag change them: %j', async (file, options, about, guessed, given) => {
    const meanings = async (flags: object) => {
      const report = await preview(file, flags);
      expect(report.rejected + report.leftOut).toBe(1);
      const words = file.split('\n').slice(1);
      return words.map((line) => decided(report, about)[line.split(',')[2]]);
    };
    expect([await meanings({}), await meanings(options)]).toEqual([guessed, given]);
  });

  it('takes prices from the column that --map names', async () => {
    const file = lines('sku,price,sale_price,trade', 'a,20,15,9');
    expect(decided(await preview(file), 'price')).toEqual({ sale_price: 'salePrice' });
    expect(await preview(file, { map: 'price=trade,salePrice=' })).toMatchObject({
      guesses: [{ value: 'trade' }],
      firstRows: [{ price: 9 }],
    });
  });

  it('quotes no address from a column that was taken for statuses', async () => {
    expect((await preview('order,sku,status\n1,a,ann@example.com')).guesses).toMatchObject([{ value: '(others)' }]);
  });
});
