/** The demo's own shop, under /shop/: its pages, a sign-in without passwords, and a checkout that takes no money. */
import { createHmac, randomUUID } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { App } from '../../http/app-type.js';
import type { Service } from '../../service/service.js';
import { readIds } from '../../store/activity/ids.js';
import { putOrder } from '../../store/activity/orders.js';
import { ownerOfOrder } from '../../store/activity/visitors.js';
import { readItem } from '../../store/catalogue/find-items.js';
import { upsertItems } from '../../store/catalogue/items.js';
import { DEPARTMENTS } from '../../synthetic/departments.js';
import { userIdOf } from '../../synthetic/shop.js';
import { pathOf, type Product, type Visit } from './layout.js';
import { cartPage, departmentPage, homePage, missingPage, productPage, signInPage } from './pages.js';
import { pictureOf } from './pictures.js';

const CART_COOKIE = 'demo_cart';
const NAME_COOKIE = 'demo_customer';
const MOST_IN_CART = 30;
/** Names for three of the generated users. Anyone may sign in as them. */
const CUSTOMERS = new Map(['Ada', 'Ben', 'Cleo'].map((name, user) => [name, userIdOf(user)]));

const config = { access: 'anyone' } as const;
const params = z.object({ id: z.string() });
const cartChange = z.object({ add: z.string().optional(), remove: z.coerce.number().optional() });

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

/** As a shop's own back end would sign it. */
function tokenOf(userId: string, secret: string): string {
  const signed = `${encodeURIComponent(userId)}.${Math.floor(Date.now() / 1000) + 86_400}`;
  return `${signed}.${createHmac('sha256', secret).update(signed).digest('hex')}`;
}

export function storefrontRoutes(app: App, service: Service, publicKey: string, shopperSecret: string): void {
  const { catalogue } = service;
  const find = (itemId: string): Product | undefined => catalogue.get(catalogue.keyOf(itemId) ?? -1) ?? undefined;
  const userOf = (request: FastifyRequest): string | undefined => CUSTOMERS.get(cookieOf(request, NAME_COOKIE));
  function visitOf(request: FastifyRequest): Visit {
    const userId = userOf(request);
    const cart = cookieOf(request, CART_COOKIE).split(',', MOST_IN_CART);
    const shopper = userId
      ? { name: cookieOf(request, NAME_COOKIE), token: tokenOf(userId, shopperSecret) }
      : undefined;
    return { publicKey, shopper, cart: cart.flatMap((itemId) => find(itemId) ?? []) };
  }
  const missing = (request: FastifyRequest, reply: FastifyReply): FastifyReply =>
    html(reply.code(404), missingPage(visitOf(request)));

  app.get('/shop', { config }, (_request, reply) => reply.redirect('/shop/'));
  app.get('/shop/', { config }, (request, reply) => html(reply, homePage(visitOf(request))));
  app.get('/shop/*', { config }, missing);
  app.get('/shop/departments/:id', { config, schema: { params } }, (request, reply) =>
    DEPARTMENTS.some(({ name }) => name === request.params.id)
      ? html(reply, departmentPage(visitOf(request), request.params.id))
      : missing(request, reply),
  );
  app.get('/shop/products/:id', { config, schema: { params } }, async (request, reply) => {
    const item = find(request.params.id) && (await readItem(service.reads.pool, request.params.id));
    return item ? html(reply, productPage(visitOf(request), item)) : missing(request, reply);
  });
  app.get('/shop/pictures/:id', { config, schema: { params } }, (request, reply) =>
    reply.type('image/svg+xml').send(pictureOf(find(request.params.id)?.title ?? '')),
  );
  app.get('/shop/sign-in', { config }, (request, reply) =>
    html(reply, signInPage(visitOf(request), [...CUSTOMERS.keys()])),
  );
  app.post(
    '/shop/session',
    { config, schema: { querystring: z.object({ as: z.string().default('') }) } },
    ({ query }, reply) =>
      reply
        .header('set-cookie', `${NAME_COOKIE}=${CUSTOMERS.has(query.as) ? query.as : ''}; Path=/shop; SameSite=Lax`)
        .redirect('/shop/', 303),
  );
  app.get('/shop/cart', { config }, (request, reply) =>
    html(reply, cartPage(visitOf(request), request.url.endsWith('?ordered'))),
  );
  app.post('/shop/cart', { config, schema: { querystring: cartChange } }, async (request, reply) => {
    const { add = '', remove } = request.query;
    const added = find(add) && (await readItem(service.reads.pool, add));
    const kept = visitOf(request).cart.filter((_, at) => at !== remove);
    return toCart(reply, added?.available ? [...kept, added] : kept);
  });
  app.post('/shop/orders', { config }, async (request, reply) => {
    const lines = visitOf(request).cart.map(({ itemId, price }) => ({ itemId, price: price?.toString() }));
    if (lines.length === 0) return toCart(reply, []);
    const userId = await ownerOfOrder(service.db, {
      userId: userOf(request),
      visitorId: cookieOf(request, 'alsobought_visitor'),
    });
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
