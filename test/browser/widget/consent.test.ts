import { expect, test } from 'vitest';
import { shopperToken } from '../../support/shopper-token.js';
import {
  ENGINES,
  events,
  go,
  loaderTag,
  names,
  newTab,
  origin,
  pages,
  publish,
  row,
  server,
  settled,
  stored,
  tabIn,
} from './site.js';

const GRANTED = 'data-consent="granted"';
const as = (userId: string, seconds?: number) => `${GRANTED} data-shopper="${shopperToken(userId, { seconds })}"`;

test.each(ENGINES)(
  "a guest's history joins the first account, even on a page without rows, and never the next (%s)",
  async (engine) => {
    const { page } = await tabIn(engine);
    const ids = new Set<string>();
    for (const settings of [`${GRANTED} data-item="i1"`, as('cyn'), GRANTED, as('dov'), as('dov', -1)]) {
      await go(page, '/', settings === as('cyn') ? '' : row('recently-viewed'), { settings });
      if (settings.includes('dov')) expect(await names(page)).toEqual([]);
      ids.add((await stored(page)).alsobought_visitor);
    }
    expect(await events()).toMatchObject([{ who: 'cyn', item: 'i1' }]);
    // One until the sign-out, one until the token expired, and one since.
    expect(ids.size).toBe(3);
  },
);

test.each(ENGINES)('calls wait for a slow script, and the page loads without it (%s)', async (engine) => {
  const { page, said } = await tabIn(engine);
  const { text } = await server.as().get('/widget.js').buffer();
  let release = () => undefined as unknown;
  const asked = new Promise<void>((resolve) => {
    pages.set('/widget.js', (_request, response) => {
      release = () =>
        response.writeHead(200, { 'content-type': 'text/javascript', 'cache-control': 'max-age=60' }).end(text);
      resolve();
    });
  });
  publish('/', `<script>alsobought.track('cart', 'i2'); alsobought.consent(true)</script>`, {
    tag: loaderTag('', origin),
  });
  await page.goto(origin);
  await asked;
  await page.evaluate(`document.querySelector('[data-key]').dataset.server = '${server.url}'`);
  release();
  await expect.poll(events).toMatchObject([{ type: 'cart', item: 'i2' }]);
  expect([Object.keys(await stored(page)), said.filter((line) => line.startsWith('Uncaught'))]).toEqual([
    ['alsobought_visitor'],
    [],
  ]);
});

test.each(ENGINES)('a refusal lasts, even one made while the script was down (%s)', async (engine) => {
  const { page } = await tabIn(engine);
  await go(page, '/', '', { settings: GRANTED });
  publish('/', '<script>alsobought.consent(false)</script>', { tag: loaderTag('', `${origin}/down`) });
  await page.goto(origin);
  await go(page, '/', row('buy-again'), { settings: `${as('ann')} data-item="i1"` });
  expect([await events(), await names(page), await stored(page)]).toEqual([[], [], { alsobought_refused: 'call' }]);
  await page.evaluate(`alsobought.consent(true); alsobought.track('cart', 'i2')`);
  await expect.poll(events).toMatchObject([{ who: 'ann', item: 'i2' }]);
});

test('a refusal in another tab silences this one, which hears that the id went; it never comes back', async () => {
  const { page, context } = await newTab();
  const head = `<script>heard = []; document.addEventListener('alsobought:visitor', ({ detail }) => heard.push(detail))</script>`;
  await go(page, '/', '', { settings: GRANTED, head });
  const other = await context.newPage();
  await go(other, '/');
  await other.evaluate(`alsobought.consent('denied')`);
  await page.evaluate(`alsobought.track('cart', 'i2'); alsobought.consent(true)`);
  await settled(page);
  const [first, gone, next] = await page.evaluate<string[]>('heard');
  expect([await events(), gone, next]).toEqual([[], null, expect.stringMatching(/^\w{32}$/)]);
  expect(next).not.toBe(first);
});

test('an unknown data-consent is no signal, and the console says so', async () => {
  const { page, said } = await newTab();
  await go(page, '/', '', { settings: GRANTED });
  const before = await stored(page);
  await go(page, '/', '', { settings: 'data-consent="pending"' });
  expect([await stored(page), said]).toEqual([before, [expect.stringContaining('data-consent="pending"')]]);
});

test('the WP Consent API gives no signal until a consent type is set', async () => {
  const { page } = await newTab();
  const api = `yes = true; wp_has_consent = (category) => yes && category === 'statistics'`;
  for (const more of [
    `wp_fallback_consent_type = ''`,
    `wp_fallback_consent_type = 'optout'; waitfor_consent_hook = '1'`,
  ]) {
    await go(page, '/', row('new'), { head: `<script>${api}; ${more}</script>` });
    expect(await stored(page)).toEqual({});
  }
  await page.evaluate(
    `yes = false; wp_consent_type = 'optin'; document.dispatchEvent(new Event('wp_consent_type_defined')); alsobought.track('cart', 'i1')`,
  );
  await settled(page);
  expect([await stored(page), await events()]).toEqual([{}, []]);
  await page.evaluate(`yes = true; document.dispatchEvent(new Event('wp_listen_for_consent_change'))`);
  expect(Object.keys(await stored(page))).toEqual(['alsobought_visitor']);
});

test.each([false, true])("nothing is sent or recorded before Shopify's late answer, which is %s", async (answer) => {
  const experiment = { placement: 'trending', variants: [{ name: 'a' }, { name: 'b', limit: 4 }] };
  if (!answer)
    await server.admin
      .post('/v1/admin/experiments')
      .send({ name: 'late', ...experiment })
      .expect(201);
  const { page } = await newTab();
  const head = `<script>Shopify = { loadFeatures: (_, done) => (answer = (yes) => done((Shopify.customerPrivacy = { analyticsProcessingAllowed: () => yes }, null))) }</script>`;
  await go(page, '/', row('trending'), { head, settings: `data-item="i1" data-shopper="${shopperToken('eve')}"` });
  await page.getByRole('link').first().waitFor();
  expect(await events()).toEqual([]);
  await page.evaluate(`answer(${answer})`);
  await settled(page);
  await server.service.exposures.flushFor('eve', server.service.merchandising.experiments.values());
  expect(await events()).toMatchObject(answer ? [{ who: 'eve', item: 'i1' }] : []);
  expect((await server.db.pool.query(`SELECT FROM exposures`)).rowCount).toBe(Number(answer));
});
