// Requests a second, as fast as replies come.
import { sendLoad } from '../support/load.js';
import { CLI } from '../support/product.js';
import { figure, printTable, progress, verdict } from '../support/report.js';
import { cycle } from '../support/served-shop.js';
import { alternate } from '../support/timing.js';

const Bar = {
  userList: { must: 0.3, aim: 0.5 },
  similar: { must: 0.35, aim: 0.6 },
  narrow: { must: 8, aim: 3 },
  page: { must: 1.6, aim: 1.3 },
  productPage: { must: 0.2, aim: 0.35 },
};
const WARM_UP_SECONDS = 2;
const [VISITORS, VIEWS_EACH] = [2000, 5];
const BARE_LISTS = '?explain=false&predict=false';

/** Its constant is one of our replies, of the median size. */
export async function startBare({ served, server, shop }, processes = 1) {
  const sample = await Promise.all(
    Array.from({ length: 21 }, async () => (await server.call(shop.similar().path)).text()),
  );
  const constant = sample.sort((a, b) => a.length - b.length)[10];
  return served.start('bench/peers/bare-server.js', constant, String(processes));
}

/** Each side is a server and its requests. They take turns. */
async function ratesOf(sides, { seconds, rounds }) {
  const rateOf = async (name, time) => {
    const { failed, perSecond } = await sendLoad(...sides[name], { seconds: time });
    if (failed > 0) throw new Error(`${failed} requests failed: ${name}.`);
    return perSecond;
  };
  const names = Object.keys(sides);
  progress(names.join(', '));
  for (const name of names) await rateOf(name, WARM_UP_SECONDS);
  return alternate(Object.fromEntries(names.map((name) => [name, () => rateOf(name, seconds)])), rounds);
}

export async function peaks(setting, processes = 1) {
  const { server, bare, shop } = setting;
  const users = await ratesOf(
    {
      ours: [server, shop.userList],
      lean: [server, () => shop.userList(BARE_LISTS)],
      bare: [bare, shop.userList],
    },
    setting,
  );
  const items = await ratesOf({ ours: [server, shop.similar], bare: [bare, shop.similar] }, setting);
  const row = (work, ours, theirs, bar) => ({
    work,
    'processes a side': String(processes),
    'requests/s': ours,
    'bare route': theirs,
    ratio: verdict(ours / theirs, bar),
  });
  printTable([
    row("a user's list", users.ours, users.bare, Bar.userList),
    row('… without reasons or stars', users.lean, users.bare, Bar.userList),
    row('similar items', items.ours, items.bare, Bar.similar),
  ]);
  return { userList: users.ours, similar: items.ours };
}

/** As the widget asks: with a public key, for visitors who have looked at a few items. */
export async function productPages(setting) {
  const { server, bare, shop } = setting;
  const call = async (path, body) => {
    const reply = await server.call(path, 'POST', body);
    if (!reply.ok) throw new Error(`${path} answered ${reply.status}: ${await reply.text()}`);
    return reply.json();
  };
  const { key } = await call('/v1/admin/keys', { role: 'public', origins: ['https://shop.example'], rateLimit: 1e6 });
  const visitors = Array.from({ length: VISITORS }, () => crypto.randomUUID());
  const events = visitors.flatMap((visitorId) =>
    Array.from({ length: VIEWS_EACH }, () => ({ visitorId, itemId: shop.item(), type: 'view' })),
  );
  while (events.length > 0) await call('/v1/events', { events: events.splice(0, 1000) });
  const visitor = cycle(visitors);
  const page = () => shop.page({ userId: undefined, visitorId: visitor() });
  const rates = await ratesOf({ ours: [{ ...server, key }, page], bare: [bare, shop.userList] }, setting);
  printTable([
    {
      work: 'a product page of three rows, with a public key and a visitor',
      'requests/s': rates.ours,
      'bare route': rates.bare,
      ratio: verdict(rates.ours / rates.bare, Bar.productPage),
    },
  ]);
}

/** One process leaves a core idle where the bare route keeps Postgres busy on it. Here both sides may use every core. */
export async function workers(setting) {
  const server = await setting.served.start(CLI, 'serve', '--workers', String(setting.threads));
  const bare = await startBare(setting, setting.threads);
  await peaks({ ...setting, server, bare }, setting.threads);
  await Promise.all([server.stop(), bare.stop()]);
}

/** What harder requests cost, in plain ones. */
export async function costs(setting) {
  const { server, shop } = setting;
  const { percent, byBrand, byFilter } = shop.narrow;
  const users = await ratesOf({ plain: [server, shop.userList], page: [server, shop.page] }, setting);
  const items = await ratesOf(
    {
      plain: [server, shop.similar],
      brand: [server, () => shop.similar(byBrand)],
      filter: [server, () => shop.similar(byFilter)],
    },
    setting,
  );
  const row = (work, rate, plain, bar) => ({ work, 'requests/s': rate, plain, cost: verdict(plain / rate, bar) });
  printTable([
    row("a page of three rows, beside a user's list", users.page, users.plain, Bar.page),
    row(`similar items of a brand with ${figure(percent)}% of the items`, items.brand, items.plain, Bar.narrow),
    row('… as a filter', items.filter, items.plain, Bar.narrow),
  ]);
}
