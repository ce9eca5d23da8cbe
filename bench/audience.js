import { casesOf, newestOrders } from './support/newest-orders.js';
import { printTable } from './support/report.js';
import { withSplitShop } from './support/split-shop.js';

export const summary = "on Online Retail, the share of an item's next first-time buyers that an audience of 100 holds";

const SIZE = 100;
const FEWEST_BUYERS = 10;

/** Each item with the customers who buy it for the first time in their first order after the cut. */
function firstBuyers() {
  const buyers = new Map();
  for (const { request, wanted } of casesOf('retail', 'next-new'))
    for (const item of wanted) buyers.set(item, [...(buyers.get(item) ?? []), request.userId]);
  return [...buyers].filter(([, users]) => users.length >= FEWEST_BUYERS);
}

/** The plain baseline: of those who have not bought the item, the customers with the most different items. */
function mostItems() {
  const owned = new Map();
  for (const { user, items } of newestOrders('retail', Infinity).orders)
    if (user) owned.set(user, new Set([...(owned.get(user) ?? []), ...items]));
  const ranked = [...owned].sort(([, a], [, b]) => b.size - a.size);
  return (item) => ranked.flatMap(([user, items]) => (items.has(item) ? [] : user)).slice(0, SIZE);
}

async function score(name, audienceOf) {
  const cases = firstBuyers();
  let [shares, held, all] = [0, 0, 0];
  for (const [item, buyers] of cases) {
    const audience = new Set(await audienceOf(item));
    const hits = buyers.filter((user) => audience.has(user)).length;
    [shares, held, all] = [shares + hits / buyers.length, held + hits, all + buyers.length];
  }
  return {
    audience: name,
    items: `${cases.length}`,
    'mean over items': shares / cases.length,
    'of all buyers': held / all,
  };
}

export default async function run() {
  const ours = await withSplitShop('retail', async (shop) => {
    await shop.train();
    return shop.replay([], (get) =>
      score('alsobought', async (item) => {
        // An item that nobody bought before the cut may be unknown.
        const { users = [], code, detail } = await get(`/v1/items/${item}/audience?limit=${SIZE}`);
        if (code && code !== 'item_not_found') throw new Error(detail);
        return users.map(({ userId }) => userId);
      }),
    );
  });
  printTable([ours, await score('the customers with the most items', mostItems())]);
}
