/** A small WooCommerce shop behind a stand-in for its REST API, and what its plug-in sends to a server. */
import { createHmac } from 'node:crypto';
import supertest from 'supertest';
import { woo } from './payloads.js';
import { listen, type Reply } from './stand-in.js';

type Row = { id: number; status?: string };

export async function startWooShop() {
  const rows: Record<string, Row[]> = {
    webhooks: [],
    'products/categories': [],
    products: [1, 2, 3, 4].map((id) => woo.product(id, 1, { name: `Stoneware mug ${id}` })),
    orders: [10, 11].map((id) => woo.order(id, 1, [woo.line(1, 1), woo.line(2, 2)], { customer_id: id })),
  };
  const shop = { rows, consumerKey: 'ck_1', fault: undefined as Reply | undefined, deleted: [] as string[] };
  const server = await listen(({ method }, { pathname, searchParams: query }, body) => {
    const path = pathname.replace('/wp-json/wc/v3/', '');
    if (shop.fault) return shop.fault;
    if (query.get('oauth_consumer_key') !== shop.consumerKey)
      return [401, { code: 'woocommerce_rest_authentication_error' }];
    const id = Number(path.split('/')[1] ?? rows.webhooks.length + 1);
    if (method === 'DELETE') shop.deleted.push(path);
    if (method !== 'GET') {
      const others = rows.webhooks.filter((each) => each.id !== id);
      rows.webhooks =
        method === 'POST'
          ? [...others, { ...rows.webhooks.find((each) => each.id === id), ...JSON.parse(body), id }]
          : others;
      return [200, {}];
    }
    return rows[path] ? [200, query.get('status') === 'trash' ? [] : rows[path]] : [404, { code: 'rest_no_route' }];
  });

  const pair = (pasted: string) => {
    const [serverUrl, code] = pasted.split('#');
    return supertest(serverUrl)
      .post('/v1/pair')
      .send({ code, shopUrl: server.url, consumerKey: 'ck_1', consumerSecret: 'cs_1' });
  };
  const ask = (
    path: 'check' | 'disconnect',
    { serverUrl, publicKey, shopperSecret }: Record<string, string>,
    changes = {},
  ) => {
    const body = JSON.stringify({ shopUrl: server.url, publicKey, time: Math.floor(Date.now() / 1000), ...changes });
    const signature = createHmac('sha256', shopperSecret).update(body).digest('hex');
    return supertest(serverUrl).post(`/v1/pair/${path}`).type('json').set('x-signature', signature).send(body);
  };
  return Object.assign(shop, server, { pair, ask });
}
