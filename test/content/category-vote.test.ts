import { afterAll, describe, expect, it } from 'vitest';
import { inferCategories } from '../../src/content/category-vote.js';
import type { ItemText } from '../../src/domain.js';
import { Pool } from '../../src/pool/pool.js';
import { generateShop, itemsOf } from '../../src/synthetic/shop.js';
import { itemText } from './texts.js';

const pool = new Pool(2);
afterAll(() => pool.close());

const shelf = (categories: string[], ...titles: string[]) => titles.map((title) => itemText(title, { categories }));
const TEA = ['Green tea leaves', 'Black tea bags', 'Jasmine tea leaves', 'Mint tea bags'];
const TOOLS = ['Steel claw hammer', 'Steel hand saw', 'Rubber hammer', 'Cordless drill'];
const SHOP = [...shelf(['Tea'], ...TEA), ...shelf(['Tools'], ...TOOLS)];

async function voteOn(item: ItemText, shop = SHOP) {
  return (await inferCategories(pool, [...shop, item])).at(0);
}

describe('an item without a category', () => {
  it('gets that of the items like it, surely enough for filters even in a tiny shop', async () => {
    const votes = await inferCategories(pool, [itemText('White tea leaves'), ...SHOP, itemText('Steel sledge hammer')]);
    expect(votes).toMatchObject([
      { item: 0, name: 'Tea' },
      { item: 9, name: 'Tools' },
    ]);
    for (const { confidence } of votes) expect(confidence).toBeGreaterThan(0.7);
  });

  it('is placed by its description or its brand alone', async () => {
    expect(await voteOn(itemText(null, { description: '<p>A <b>hammer</b></p>' }))).toMatchObject({ name: 'Tools' });
    const shop = SHOP.map((text) => ({ ...text, brand: text.categories[0] === 'Tools' ? 'Anvil' : 'Leaf' }));
    expect(await voteOn(itemText('Pliers', { brand: 'Anvil' }), shop)).toMatchObject({ name: 'Tools' });
  });

  it('is placed in a script without spaces', async () => {
    const shop = [...shelf(['茶'], '龙井绿茶', '茉莉花茶'), ...shelf(['工具'], '羊角铁锤', '橡胶锤子')];
    expect(await voteOn(itemText('小铁锤'), shop)).toMatchObject({ name: '工具' });
  });

  it('gets a lower confidence when it is like two categories', async () => {
    const [clear, torn] = await inferCategories(pool, [...SHOP, itemText('Tea bags'), itemText('Tea hammer')]);
    expect(torn.confidence).toBeLessThan(clear.confidence - 0.2);
  });

  it('gets none when it shares no word, has no text, or no item has a category', async () => {
    expect(await voteOn(itemText('Woollen scarf'))).toBeUndefined();
    expect(await voteOn(itemText(null))).toBeUndefined();
    expect(await voteOn(itemText('Green tea'), shelf([], ...TEA))).toBeUndefined();
  });
});

describe('the vote', () => {
  it('lets one near item outweigh three distant ones, in a category too rare for the classifier', async () => {
    const large = Array.from({ length: 60 }, (_, at) => shelf([`C${at}`], ...Array(4).fill(`word${at}`))).flat();
    const distant = shelf(
      ['Bikes'],
      'Brass bell for town bikes',
      'Brass valve of racing tyres',
      'Brass nut on old wheels',
    );
    const shop = [...large, ...distant, ...shelf(['Music'], 'Brass trumpet')];
    expect(await voteOn(itemText('Brass trumpet'), shop)).toMatchObject({ name: 'Music' });
  });

  it('counts spellings of one path together, and answers with the most used', async () => {
    const shop = [
      ...shelf(['drinks>tea'], TEA[0]),
      ...shelf(['Drinks > Tea'], ...TEA.slice(1)),
      ...shelf(['Tools'], ...TOOLS),
    ];
    expect(await voteOn(itemText(TEA[0]), shop)).toMatchObject({ name: 'Drinks > Tea' });
  });

  it('passes over a category that every item has beside its own', async () => {
    const shop = SHOP.map((text) => ({ ...text, categories: ['All products', ...text.categories] }));
    expect(await voteOn(itemText('Tea hammer saw'), shop)).toMatchObject({ name: 'Tools' });
  });

  it('restores the categories of a generated catalogue, the same on one thread and on two', async () => {
    const items = [...itemsOf(generateShop({ items: 3000, events: false }))].filter(
      (item) => item.categories.length > 0,
    );
    const texts = items.map((item, at) => (at % 5 === 0 ? { ...item, categories: [] } : item));
    const votes = await inferCategories(pool, texts);
    const right = votes.filter(({ item, name }) => items[item].categories.includes(name));
    expect(right.length).toBeGreaterThan((0.95 * items.length) / 5);
    expect(votes.filter(({ confidence }) => !(confidence >= 0 && confidence <= 1))).toEqual([]);

    const single = new Pool(1);
    expect(await inferCategories(single, texts).finally(() => single.close())).toEqual(votes);
  });
});
