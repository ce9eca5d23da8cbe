/** The demo's own shop, under /shop/: home, product and cart pages, and a checkout that takes no money. */
import { randomUUID } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { App } from '../../http/app-type.js';
import { notFound } from '../../service/problem.js';
import type { Service } from '../../service/service.js';
import { readIds } from '../../store/activity/ids.js';
import { putOrder } from '../../store/activity/orders.js';
import { ownerOfOrder } from '../../store/activity/visitors.js';
import { readItem } from '../../store/catalogue/find-items.js';
import { upsertItems } from '../../store/catalogue/items.js';
import { cartPage, homePage, pathOf, productPage, type Product, type Visit } from './pages.js';
import { pictureOf } from './pictures.js';

const CART_COOKIE = 'demo_cart';
const MOST_IN_CART = 30;

const config = { access: 'anyone' } as const;
const params = z.object({ id: z.string() });

function cookieOf({ headers }: FastifyRequest, name: string): string {
  const pairs = (headers.cookie ?? '').split('; ');
  return new URLSearchParams(pairs.find((pair) => pair.startsWith(`${name}=`))).get(name) ?? '';
}

function toCart(reply: FastifyReply, cart: Product[], query = ''): FastifyReply {
  const itemIds = encodeURIComponent(cart.map(({ itemId }) => itemId).join());
  return reply
    .header('set-cookie', `${CART_COOKIE}=${itemIds}; Path=/shop; SameSite=Lax`)
    .redirect(`/shop/cart${query}`, 303);
}

const html = (reply: FastifyReply, page: string): FastifyReply => reply.type('text/html; charset=utf-8').send(page);

export function storefrontRoutes(app: App, service: Service, publicKey: string): void {
  const { catalogue } = service;
  const find = (itemId: string): Product | undefined => catalogue.get(catalogue.keyOf(itemId) ?? -1) ?? undefined;
  function product(itemId: string): Product {
    const found = find(itemId);
    if (!found) throw notFound('item', itemId);
    return found;
  }
  const visitOf = (request: FastifyRequest): Visit => ({
    publicKey,
    cart: cookieOf(request, CART_COOKIE)
      .split(',', MOST_IN_CART)
      .flatMap((itemId) => find(itemId) ?? []),
  });

  app.get('/shop', { config }, (_request, reply) => reply.redirect('/shop/'));
  app.get('/shop/', { config }, (request, reply) => html(reply, homePage(visitOf(request))));
  app.get('/shop/products/:id', { config, schema: { params } }, async (request, reply) => {
    const { id } = request.params;
    return html(reply, productPage(visitOf(request), (await readItem(service.reads.pool, id)) ?? product(id)));
  });
  app.get('/shop/pictures/:id', { config, schema: { params } }, (request, reply) =>
    reply.type('image/svg+xml').send(pictureOf(product(request.params.id).title ?? '')),
  );
  app.get('/shop/cart', { config }, (request, reply) =>
    html(reply, cartPage(visitOf(request), request.url.endsWith('?ordered'))),
  );
  app.post('/shop/cart', { config, schema: { querystring: z.object({ add: z.string() }) } }, (request, reply) =>
    toCart(reply, [...visitOf(request).cart, product(request.query.add)]),
  );
  app.post('/shop/orders', { config }, async (request, reply) => {
    const lines = visitOf(request).cart.map(({ itemId, price }) => ({ itemId, price: price?.toString() }));
    if (lines.length === 0) return toCart(reply, []);
    const userId = await ownerOfOrder(service.db, { visitorId: cookieOf(request, 'alsobought_visitor') });
    await putOrder(service.db, `demo-${randomUUID()}`, { userId, currency: 'USD', lines });
    return toCart(reply, [], '?ordered');
  });
}

/** Points each item at its page and its picture here. The address may differ from one start to the next. */
export async function linkItems(service: Service, url: string): Promise<void> {
  const isOwn = (itemId: string): boolean =>
    (service.catalogue.get(service.catalogue.keyOf(itemId) ?? -1)?.url ?? pathOf('products', itemId)).endsWith(
      pathOf('products', itemId),
    );
  for await (const itemIds of readIds(service.longWork, 'items')) {
    const links = itemIds
      .filter(isOwn)
      .map((itemId) => ({ itemId, url: url + pathOf('products', itemId), imageUrl: url + pathOf('pictures', itemId) }));
    await upsertItems(service.longWork, links);
  }
  await service.refreshCatalogue();
}
