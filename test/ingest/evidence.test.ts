/** Layouts of shop systems and tills that no layout names, with invented rows. */
import { parquetWriteBuffer } from 'hyparquet-writer';
import ExcelJS from 'exceljs';
import { describe, expect, it } from 'vitest';
import { userIdOfAddress } from '../../src/ingest/row.js';
import { findUsers } from '../../src/store/activity/addresses.js';
import { eraseUser } from '../../src/store/activity/users.js';
import { undoLastImport } from '../../src/store/imports/undo.js';
import { lines, preview, saved, zip } from './files.js';
import { useShop } from './shop.js';

const shop = useShop();
const add = (...rows: string[]) => shop.add(lines(...rows));
const offers = async () => (await shop.items()).map(({ title, price, available }) => [title, price, available]);
const TWO_PRODUCTS = [
  ['Apron', 12.5, true],
  ['Bowl', 4, false],
];

describe('a catalogue', () => {
  it.each([
    [
      'a till with a column for each shop',
      'Handle,SKU,Name,Option 1 name,Option 1 value,Cost,Track stock,Price [Pier],In stock [Pier],Low stock [Pier],In stock [Mill]',
      ['apron,1,Apron,Size,S,5,Y,14,0,2,0', 'apron,2,,,L,5,Y,12.50,0,2,3', 'bowl,3,Bowl,,,1,Y,4,0,2,0'],
    ],
    [
      'the same in Spanish',
      'Handle,REF,Nombre,Opción 1 valor,Coste,Precio [Centro],En inventario [Centro],Existencias bajas [Centro]',
      ['apron,1,Apron,S,5,14,0,2', 'apron,2,,L,5,12.50,3,2', 'bowl,3,Bowl,,1,4,0,2'],
    ],
    [
      'variants that share a handle',
      'id,handle,sku,name,variant_option_one_name,variant_option_one_value,supply_price,retail_price,inventory_Main,reorder_point_Main',
      ['a1,apron,1,Apron,Size,S,5,14,0,2', 'a2,apron,2,Apron,Size,L,5,12.5,3,2', 'b1,bowl,3,Bowl,,,1,4,0,2'],
    ],
    [
      'variants below their product',
      'name,slug,optionValues,sku,price,stockOnHand,trackInventory',
      ['Apron,apron,S,A-S,14,0,true', ',,L,A-L,12.5,3,true', 'Bowl,bowl,,B,4,0,true'],
    ],
    [
      'rows that say their kind',
      'Item Type,Product ID,Product Name,Product Code/SKU,Cost Price,Price,Current Stock Level',
      ['Product,1,Apron,,5,20,0', 'SKU,7,[S]Size=L,A-L,5,12.5,3', 'Rule,9,,A-L,,[ADD]2,', 'Product,2,Bowl,B,1,4,0'],
    ],
    [
      "a parent's id, after its variant",
      'id,parent_id,name,price,stock',
      ['3,1,Apron L,12.5,3', '1,0,Apron,,', '4,1,Apron S,14,0', '2,0,Bowl,4,0'],
    ],
    [
      "an accounting system's references, with a forecast of stock",
      'External ID,Nome,Prezzo di Vendita,Costo,Quantità in possesso,Quantità prevista',
      ['__export__.p_1,Apron,12.5,5,3,0', '__export__.p_2,Bowl,4,1,0,20'],
    ],
    [
      'headers that begin with what they describe',
      'Product Id,Product Title,Product Status,Variant Id,Variant Title,Variant Price EUR',
      ['p1,Apron,published,v1,S,14', 'p1,Apron,published,v2,L,12.5', 'p2,Bowl,draft,v3,One,4'],
    ],
    [
      'a column of yes and no for the stock, above a total',
      'Код,Название,Цена,В наличии?',
      ['A,Apron,12.5,1', 'B,Bowl,4,0', 'Total,,16.5,'],
    ],
    [
      'a sale that has ended, and the SKUs of other products',
      'sku,name,price,special_price,special_price_from,special_price_to,stock,associated_skus',
      ['A,Apron,12.5,9,2024-02-01,2024-02-15,3,B', 'B,Bowl,4,,,,0,'],
    ],
    ['Polish headers', 'Kod;Nazwa;Cena zakupu;Cena brutto (PLN);Ilość', ['A;Apron;5;12,50;3', 'B;Bowl;1;4,00;0']],
    ['no ids', 'Artikeltext;VK netto;VK brutto;Bestand Filiale 1', ['Apron;10,50;12,50;3', 'Bowl;3,36;4,00;0']],
  ])('is read from %s', async (_what, header, rows) => {
    expect(await add(header, ...rows)).toMatchObject({ format: 'items', rejected: 0 });
    expect(await offers()).toEqual(TWO_PRODUCTS);
  });

  it.each([
    ['id,title,Price A,Price B\n1,Apron,3,4', `the price that shoppers pay?`, "--map 'price=Price B'", 'price=Price B'],
    ['id,title,Összeg\n1,Apron,$4.00', 'holds the price?', "--map 'price=Összeg'", 'price=Összeg'],
    ['id,price,Termék\n1,4,Linen apron', "the products' names?", "--map 'title=Termék'", 'title=Termék'],
  ])('stops with a question and its flag: %j', async (file, question, flag, map) => {
    await expect(shop.add(file)).rejects.toThrow(question);
    await expect(shop.add(file)).rejects.toThrow(flag);
    expect(await shop.items()).toEqual([]);
    await shop.add(file, { map });
    expect(await offers()).toEqual([[expect.stringMatching(/apron/i), 4, true]]);
  });

  it('says so where it passes over a stock of nothing, another price, or most titles', async () => {
    const { warnings } = await add('id,name,Price (EUR),Price (USD),Qty on hand', '1,Apron,3,4,0', '2,,3,4,0');
    expect(warnings.join()).toMatch(
      /No product has stock in "Qty on hand".*not from "Price \(USD\)".*1 of its products have no title/,
    );
  });

  it("takes URLs beside a platform's columns, or alone, and changes nothing else", async () => {
    const file = lines(
      'Handle,Title,Variant Price,Variant Compare At Price,Seite',
      'apron,Apron,14,,https://a.example/1',
      'apron,,12.5,15,',
    );
    expect(await shop.add(file, { map: 'url=Seite' })).toMatchObject({ format: 'shopify-products' });
    const item = () => shop.rows('SELECT title, price, list_price, url FROM items');
    expect(await item()).toEqual([{ title: 'Apron', price: 12.5, list_price: 15, url: 'https://a.example/1' }]);
    await add('id,url', 'apron,https://a.example/2');
    expect(await item()).toEqual([{ title: 'Apron', price: 12.5, list_price: 15, url: 'https://a.example/2' }]);
    await add('id,price,sale_price', 'apron,15,');
    expect(await item()).toMatchObject([{ price: 15, list_price: null }]);
  });
});

describe('orders', () => {
  const sold = async () => (await shop.orders()).map(({ id, user, lines }) => [id, user, ...lines]);

  it.each([
    [
      'Date,Time,Item,Qty,Gross Sales,Net Sales,Tax,Transaction ID,Event Type',
      '2026-03-14,09:00:00,Tea,2,$9.00,$8.00,$1.00,T1,Payment',
    ],
    ['Invoice Date,Invoice Number,Order Number,Item Name,Quantity,Item Price', '2026-03-14,T1,,Tea,2,4'],
    ['Bestell-ID;Kaufdatum;Produktname;Gekaufte Menge;Gesamtverkaufspreis', 'T1;14. März 2026, 20:33 Uhr;Tea;2;8,00€'],
    ['Numer zamówienia;Data;Nazwa produktu;Ilość;Cena', 'T1;2026-03-14;Tea;2;4,00'],
    ['Receipt no.,Sold on,Menu Item,Units sold,Line total (EUR)', 'T1,2026-03-14,Tea,2,8'],
  ])('are read from %s', async (...rows) => {
    await add(...rows);
    expect(await sold()).toEqual([['T1', null, 'Tea 2 × 4']]);
  });

  it('name a column of discounts that may be of a unit, a line or an order', async () => {
    const file = lines('order_id,user_id,sku,quantity,price,Discount Amount', 'a,7,x,2,10,4');
    expect((await shop.add(file)).warnings.join()).toMatch(/"Discount Amount" was not taken off.*--map lineDiscount=/);
    expect((await shop.add(file, { map: 'lineDiscount=Discount Amount' })).warnings).toEqual([]);
    expect(await sold()).toEqual([['a', '7', 'x 2 × 8']]);
  });

  it('find their products by a column of SKUs that the catalogue knows', async () => {
    await add('id,sku,title', '1,W-1,Whisk', '71,D-1,Doormat');
    await add('order_id,customer_id,Cikk,quantity', 'a,7,W-1,1');
    await add('order_id,customer_id,item_id,sku,quantity', 'b,7,71,W-1,1');
    expect(await sold()).toEqual([
      ['a', '7', '1 1 ×'],
      ['b', '7', '1 1 ×'],
    ]);
  });

  it("let a mailing find a customer by the address beside their id, until an undo or the address's erasure", async () => {
    const [ann, bo] = ['ann@shop.example', 'bo@shop.example'].map(userIdOfAddress);
    const file = ['order_id,customer_id,email,sku', 'a,5,Ann@shop.example,x', 'b,0,bo@shop.example,x', 'c,6,none,x'];
    const found = async () => [...(await findUsers(shop.db.pool, [ann, bo])).values()];
    await add('order_id,customer_id,sku', 'z,5,x');
    expect(await add(...file)).toMatchObject({ imported: 3 });
    expect(await found()).toEqual([['5'], [bo]]);
    await undoLastImport(shop.db);
    expect(await found()).toEqual([[], []]);
    await add(...file);
    await eraseUser(shop.db, ann);
    await add(...file);
    expect(await found()).toEqual([[], [bo]]);
  });

  it('have no user where every guest is 0 or guest, and a hash for a name', async () => {
    await add('order_id,customer_id,sku', 'a,0,x', 'b,guest,x', 'c,5,x');
    await add(
      'Sale Date,Item Name,Buyer,Listing ID,Order ID',
      '03/14/26,Tea,annq,1,d',
      '03/14/26,Tea,Bo Ek (boek),1,e',
    );
    expect((await sold()).map(([, user]) => user)).toEqual([
      null,
      null,
      '5',
      ...['annq', 'Bo Ek (boek)'].map(userIdOfAddress),
    ]);
  });
});

describe('ids stay as they are', () => {
  it('in Parquet, as bytes or as decimals of 38 digits', async () => {
    const large = 10n ** 37n;
    const file = parquetWriteBuffer({
      schema: [
        { name: 'root', num_children: 3 },
        { name: 'user_id', type: 'BYTE_ARRAY', repetition_type: 'REQUIRED' },
        {
          name: 'item_id',
          type: 'FIXED_LEN_BYTE_ARRAY',
          type_length: 16,
          converted_type: 'DECIMAL',
          precision: 38,
          scale: 0,
          repetition_type: 'REQUIRED',
        },
        { name: 'rating', type: 'INT32', repetition_type: 'REQUIRED' },
      ],
      columnData: [
        {
          name: 'user_id',
          data: [Uint8Array.of(0xff, 1), Uint8Array.of(0xfe, 1), Uint8Array.from(Buffer.from('zoë'))],
        },
        { name: 'item_id', data: [large + 1n, large + 2n, 7n] },
        { name: 'rating', data: [5, 4, 3] },
      ],
    });
    expect((await preview(new Uint8Array(file))).firstRows.map(({ userId, item }) => [userId, item])).toEqual([
      ['ff01', String(large + 1n)],
      ['fe01', String(large + 2n)],
      ['zoë', '7'],
    ]);
  });

  it('in a workbook that shows them with zeros in front', async () => {
    const book = new ExcelJS.Workbook();
    const sheet = book.addWorksheet('a');
    sheet.addRows([
      ['sku', 'title'],
      [123, 'Whisk'],
    ]);
    sheet.getCell('A2').numFmt = '000000';
    expect((await preview(Buffer.from(await book.xlsx.writeBuffer()))).firstRows).toMatchObject([{ itemId: '000123' }]);
  });
});

it.each([
  ['# user id | item id | rating | timestamp', '# Times are Unix seconds'],
  ['#user_id|item_id|rating|timestamp', '#Tabs stand between them'],
])('reads ratings with tabs under the comments %j', async (...comments) => {
  const { firstRows } = await preview(lines(...comments, '1\t10\t4\t1767300000', '2\t20\t2\t1767300100'));
  expect(firstRows).toMatchObject([{ userId: '1', item: '10', rating: 4 }, { userId: '2' }]);
});

it('reads a zip with an entry named /, and names a sound file beside an empty one', async () => {
  const good = 'id,title\n1,Whisk\n';
  expect((await preview(zip({ '/': '', '/a.csv': good }))).rows).toBe(1);
  await expect(shop.load([saved('', 'empty.csv'), saved(good, 'good.csv')])).rejects.toThrow(
    /empty.csv: it is empty.\n.*good.csv: it holds items/,
  );
});
