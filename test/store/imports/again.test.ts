/** What a second file does to what is stored. Entries go straight to the store, so that no layout's guesses take part. */
import { describe, expect, it } from 'vitest';
import { writeEvents } from '../../../src/store/activity/events.js';
import { putOrder, readOrder } from '../../../src/store/activity/orders.js';
import { readUserPage } from '../../../src/store/activity/user-records.js';
import { eraseUser } from '../../../src/store/activity/users.js';
import { listItems, readItem } from '../../../src/store/catalogue/find-items.js';
import { mergeItem, upsertItems } from '../../../src/store/catalogue/items.js';
import { mergeStaged } from '../../../src/store/imports/merge/merge.js';
import { retireAbsentItems } from '../../../src/store/imports/retire.js';
import { ImportSession } from '../../../src/store/imports/session.js';
import { Staging } from '../../../src/store/imports/staging.js';
import { holdJob } from '../../support/jobs.js';
import { keepRejectedRows } from '../../../src/store/imports/uploads.js';
import { useShop } from '../../ingest/shop.js';

const shop = useShop();
const record = { name: 'entries', kind: 'events', headers: '', reading: {} };
const JANUARY = Date.UTC(2026, 0, 5);

/** One command. Gives the outcome of its last file, or of `end`. */
async function command(files, end?) {
  const session = await ImportSession.open(shop.db);
  try {
    let merged;
    for (const entries of files) {
      const staging = await Staging.begin(session);
      for (const entry of entries) staging.add(entry);
      await staging.finish();
      merged = await mergeStaged(staging, { record, areMended: false, overrules: false });
    }
    return end ? await end(session) : merged;
  } finally {
    await session.close();
  }
}

const load = (...entries) => command([entries]);
const product = (itemId, fields = {}, ...skus) => ({
  ...{ kind: 'item', role: 'product', itemId, title: itemId, ...fields },
  aliases: skus.map((text) => ({ kind: 'sku', text })),
});
const event = (userId, item, fields = {}) => ({
  ...{ kind: 'event', type: 'purchase', userId, item, time: JANUARY },
  ...{ orderId: null, eventId: null, recommendationId: null, ...fields },
});
const item = (id) => readItem(shop.db.pool, id);
const itemIds = async () => (await listItems(shop.db, { limit: 100, bytes: 1e6 })).items.map(({ itemId }) => itemId);
const history = async (userId) =>
  (await readUserPage(shop.db, userId, { limit: 100, bytes: 1e6 }))?.events.map(({ itemId }) => itemId).sort();

describe('a catalogue', () => {
  it('takes over the purchases that named its SKUs before it came', async () => {
    await writeEvents(shop.db, [{ userId: 'ann', itemId: 'M-1', type: 'purchase' }]);
    await load(event('bob', 'M-2'), { kind: 'item', role: 'mention', itemId: 'M-2', title: 'Mug - Large' });
    await load(product('mug', {}, 'M-1', 'M-2'));
    await load(event('cy', 'M-1'));
    expect(await itemIds()).toEqual(['mug']);
    expect(await Promise.all(['ann', 'bob', 'cy'].map(history))).toEqual([['mug'], ['mug'], ['mug']]);
  });

  it('knows a product by its SKUs when its id has changed, and by its old id ever after', async () => {
    await load(product('old', {}, 'S-1', 'S-2'), product('other', {}, 'O-1'));
    await writeEvents(shop.db, [
      { userId: 'ann', itemId: 'old', type: 'purchase' },
      { userId: 'ann', itemId: 'new', type: 'view' },
    ]);
    expect(await load(product('new', {}, 'S-1', 'S-3'), product('other', {}, 'O-1'))).toMatchObject({ renamed: 1 });
    expect(await item('old')).toMatchObject({ itemId: 'new', title: 'new', aliases: ['S-1', 'S-2', 'S-3', 'old'] });
    await load(product('old', { price: 3 }, 'S-1', 'S-2'));
    expect([await itemIds(), await history('ann')]).toEqual([
      ['new', 'other'],
      ['new', 'new'],
    ]);
    expect((await item('new')).price).toBe(3);
  });

  it('takes no product for another that the same command lists', async () => {
    await command([[product('cap', {}, '1')], [product('ring', {}, '1')]]);
    expect(await itemIds()).toEqual(['cap', 'ring']);
  });

  it("makes nobody's alias of a SKU that two products share, or that is another's id", async () => {
    await load(product('a', {}, 'X'));
    const file = [product('a', {}, 'X', 'A'), product('b', {}, 'X', 'a')];
    expect(await load(...file)).toMatchObject({ sharedAliases: 1 });
    expect(await load(...file)).toMatchObject({ sharedAliases: 1, imported: 0 });
    expect([await item('X'), (await item('a')).aliases, (await item('b')).aliases]).toEqual([undefined, ['A'], []]);
    await load(product('a', {}, 'A'), product('A', {}, 'Z'));
    expect([(await item('A')).itemId, (await item('a')).aliases]).toEqual(['A', []]);
  });

  it('takes in the variants that were stored as items, but no product whose id is a SKU by chance', async () => {
    await load(product('SHIRT-S'), product('12'));
    await load(event('ann', 'SHIRT-S'));
    await load(product('shirt', {}, 'SHIRT-S', '12'));
    expect([await itemIds(), await history('ann')]).toEqual([['12', 'shirt'], ['shirt']]);
  });

  it('does not split two items that were merged', async () => {
    const file = [product('keep', {}, 'K'), product('twin', {}, 'T')];
    await load(...file);
    await mergeItem(shop.db, 'keep', 'twin');
    expect(await load(...file)).toMatchObject({ imported: 0 });
    expect([await itemIds(), (await item('T')).title]).toEqual([['keep'], 'keep']);
  });

  it("gathers its variants' attributes, and leaves alone what it does not name", async () => {
    const variant = (attributes) => ({ kind: 'item', role: 'variant', itemId: 'shirt', attributes });
    await upsertItems(shop.db, [{ itemId: 'shirt', hidden: true, group: 'g', attributes: { region: 'EU' } }]);
    await load(
      product('shirt', { attributes: { size: 'S', tags: ['new'], weight: 2 } }),
      variant({ size: 'M', weight: 2 }),
      variant({ size: 'S' }),
    );
    const { hidden, group, attributes } = await item('shirt');
    expect([hidden, group, attributes]).toEqual([
      true,
      'g',
      { region: 'EU', size: ['S', 'M'], tags: ['new'], weight: 2 },
    ]);
  });

  it.each([
    [[{ available: true, inStock: false }, { available: true }], false],
    [[{ available: true, inStock: false }, {}], false],
    [[{ available: true, inStock: false }, { inStock: true }], true],
    [[{ available: false, inStock: true }, { inStock: true }], false],
    [[{ available: false, inStock: true }, { available: true }], true],
    [[{ available: false }, { inStock: false }, { available: true }], false],
    [[{ inStock: false }, { available: false }, { inStock: true }], false],
  ])('after %j leaves an item available: %s', async (files, available) => {
    for (const fields of files) await load(product('cap', fields));
    expect((await item('cap')).available).toBe(available);
  });

  it('that is the whole retires what it lacks, but not most of the shop unasked, until that is listed again', async () => {
    const replace = (files, force = false) => command(files, (session) => retireAbsentItems(session, { force }));
    const available = async () => (await shop.items()).filter((row) => row.available).map((row) => row.item);
    await load(...['a', 'b', 'c', 'd'].map((id) => product(id)));
    await expect(replace([[product('a')]])).rejects.toThrow(/3 of the 4.*--force/);
    expect(await replace([[product('a')], [product('b')]])).toBe(2);
    await upsertItems(shop.db, [{ itemId: 'd', price: 1 }]);
    expect(await available()).toEqual(['a', 'b']);
    expect(await replace([[product('c')]], true)).toBe(2);
    expect(await available()).toEqual(['c']);
  });
});

describe('an order', () => {
  const head = (fields) => ({ kind: 'order', orderId: 'o', ...fields });
  const line = (item, fields = {}) => event(null, item, { orderId: 'o', time: null, ...fields });
  const order = () => readOrder(shop.db.pool, 'o');

  it('is put together from its header and its lines, whichever comes first', async () => {
    const files = [
      [head({ userId: 'ann', time: JANUARY, currency: 'GBP' })],
      [line('a', { quantity: 2, price: '1.10' })],
    ];
    for (const given of [files, files.toReversed()]) {
      await shop.empty();
      for (const entries of given) await load(...entries);
      expect(await order()).toMatchObject({ userId: 'ann', currency: 'GBP', total: 2.2 });
      expect(await shop.events()).toMatchObject([{ user: 'ann', item: 'a', time: '2026-01-05 00:00:00.000' }]);
    }
  });

  it('is replaced by a later file, and completed by another of the same command', async () => {
    await load(line('a', { price: '5' }), line('b'));
    await command([[line('a')], [line('c')]]);
    expect((await order()).lines).toMatchObject([{ itemId: 'a', price: 5 }, { itemId: 'c' }]);
  });

  it.each([
    [['unpaid', 'paid', 'unpaid'], 'paid'],
    [['paid', 'cancelled', 'paid'], 'cancelled'],
    [['refunded', null], 'refunded'],
  ])('that files call %j is %s', async (statuses, status) => {
    for (const given of statuses) await load(head({ status: given, userId: 'ann' }), line('a'));
    expect([(await order()).status, await history('ann')]).toEqual([status, status === 'paid' ? ['a'] : []]);
  });

  it('follows the newest copy where files say how new they are', async () => {
    await load(head({ status: 'cancelled', updatedAt: JANUARY }), line('a'));
    await command([[head({ status: 'paid', updatedAt: JANUARY + 2 })], [line('b')]]);
    await command([[head({ status: 'refunded', updatedAt: JANUARY + 1 })], [line('c')]]);
    expect(await order()).toMatchObject({ status: 'paid', lines: [{ itemId: 'b' }] });
  });
});

describe('an erased user', () => {
  const review = {
    kind: 'review',
    userId: 'ann',
    item: 'a',
    rating: 5,
    time: null,
    helpfulVotes: null,
    totalVotes: null,
  };
  const old = [event('ann', 'a', { orderId: 'o' }), event('ann', 'b', { type: 'view' }), review, event('bob', 'a')];

  it('stays erased, also where a file knows their order under another id or none', async () => {
    await load(...old);
    await eraseUser(shop.db, 'ann');
    expect(await load(...old)).toMatchObject({ imported: 0, erased: 3 });
    await load(event('hash-of-ann', 'a', { orderId: 'o' }));
    await load(event(null, 'a', { orderId: 'o', time: null }));
    expect(await shop.counts()).toEqual({ users: 1, items: 2, reviews: 0, events: 1 });
    const { stored } = await putOrder(shop.db, 'o', { userId: 'ann', timestamp: JANUARY, lines: [] });
    expect([stored.userId, await history('ann')]).toEqual([null, undefined]);
  });

  it('is known again by what they do afterwards', async () => {
    await eraseUser(shop.db, 'ann');
    const later = { kind: 'order', orderId: 'later', userId: 'ann', time: Date.now() + 1000 };
    await load(...old, later, event('ann', 'c', { orderId: 'later', time: null }));
    await putOrder(shop.db, 'live', { userId: 'ann', lines: [{ itemId: 'd' }] });
    expect(await history('ann')).toEqual(['c', 'd']);
  });

  it('leaves the rejected rows that are theirs or name them, now and in later uploads', async () => {
    const { id, release } = await holdJob(shop.db, 'import');
    await release();
    const row = (content, userId?) => ({ file: 'f', line: 1, reason: 'bad', content, userId });
    await keepRejectedRows(shop.db, id, 0, [
      row('x,u_1,y'),
      row('cut sho', 'u_1'),
      row('x,other', 'v'),
      row('u_10,uX1'),
    ]);
    await eraseUser(shop.db, 'u_1', ['other']);
    await keepRejectedRows(shop.db, id, 4, [row('1 High Street', 'u_1')]);
    const kept = await shop.rows('SELECT content FROM rejected_rows ORDER BY place');
    expect(kept.map(({ content }) => content)).toEqual([null, null, null, 'u_10,uX1', null]);
  });
});
