import fc from 'fast-check';
import { deliver, woo } from '../../platforms/payloads.js';
import type { Action, Actions } from '../action.js';
import { anyOf } from '../cast.js';
import { giveAlias, itemOf, moveHistory } from '../model.js';

export const sendItem = (itemId: string, aliases: string[]): Action => ({
  name: `POST item ${itemId} with aliases [${aliases}]`,
  send: ({ api }) => api.post('/v1/items').send({ items: [{ itemId, title: 'A product', aliases }] }),
  apply(model) {
    const item = itemOf(model, itemId);
    if (aliases.some((name) => (model.aliases.get(name)?.item ?? item) !== item)) return 409;
    model.listed.add(item);
    for (const [name, owner] of model.aliases) {
      if (owner.item === item && !owner.fromMerge && !aliases.includes(name)) model.aliases.delete(name);
    }
    for (const name of aliases) giveAlias(model, item, name);
  },
});

const removeItem = (itemId: string): Action => ({
  name: `DELETE item ${itemId}`,
  send: ({ api }) => api.delete(`/v1/items/${itemId}`),
  apply(model) {
    if (!model.listed.delete(itemId)) return 404;
    for (const [name, { item }] of model.aliases) if (item === itemId) model.aliases.delete(name);
  },
});

const mergeItems = (fromId: string, intoId: string): Action => ({
  name: `merge item ${fromId} into ${intoId}`,
  send: ({ api }) => api.post(`/v1/items/${intoId}/merge`).send({ from: fromId }),
  apply(model) {
    const [from, item] = [itemOf(model, fromId), itemOf(model, intoId)];
    if (from === item) return;
    moveHistory(model, from, item);
    const names = [...model.aliases].flatMap(([name, owner]) => (owner.item === from ? [name] : []));
    for (const name of [from, ...names]) model.aliases.set(name, { item, fromMerge: true });
    model.listed.delete(from);
  },
});

export const productWebhook = (product: string, sku: string): Action => ({
  name: `webhook for product ${product} with SKU "${sku}"`,
  send: ({ server }) => deliver(server, 'product.updated', woo.product(Number(product), 1, { sku })),
  apply(model) {
    const skus = model.platformSkus.get(product) ?? new Set();
    model.platformSkus.set(product, sku ? skus.add(sku) : skus);
    for (const name of skus) giveAlias(model, itemOf(model, product), name);
  },
});

const catalogueFile = (itemId: string, sku: string): Action => ({
  name: `file with item ${itemId} and SKU ${sku}`,
  send: (shop) => shop.importFile('item_id,title,sku,price', `${itemId},A product,${sku},5`),
  apply: (model) => giveAlias(model, itemOf(model, itemId), sku),
});

export const itemActions: Actions = ({ products, ownProducts, removable, ownSkus, platformSkus }) => [
  [
    8,
    fc.tuple(anyOf([...products, removable]), fc.subarray(ownSkus, { maxLength: 2 })).map((args) => sendItem(...args)),
  ],
  [1, fc.constant(removeItem(removable))],
  [4, fc.tuple(anyOf(products), anyOf(products)).map((args) => mergeItems(...args))],
  [8, anyOf(platformSkus).chain(({ product, skus }) => anyOf(skus).map((sku) => productWebhook(product, sku)))],
  [2, fc.tuple(anyOf(ownProducts), anyOf(ownSkus)).map((args) => catalogueFile(...args))],
];
