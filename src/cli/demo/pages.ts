/** The pages of the demo's storefront. Every list in them is an `<alsobought-row>`. */
import { escapeUTF8 as text } from 'entities';
import { page, pathOf, type Product, type Visit } from './layout.js';

const dollars = (amount: number | null): string =>
  (amount ?? 0).toLocaleString('en', { style: 'currency', currency: 'USD' });

const rows = (placements: string[], attributes = ''): string =>
  placements.map((name) => `<alsobought-row placement="${name}" cart-button${attributes}></alsobought-row>`).join('\n');

export function homePage(visit: Visit): string {
  const welcome = visit.shopper
    ? `<h1>Welcome back, ${text(visit.shopper.name)}</h1><p>These rows follow from what you have bought and looked at.</p>`
    : `<h1>Things for every day</h1>
       <p>Open a few products, come back, and see the first row follow you. Or <a href="/shop/sign-in">sign in</a> as a regular customer.</p>`;
  const personal = visit.shopper ? ['for-you', 'buy-again'] : ['for-you'];
  return page(
    'Home',
    visit,
    `<div class="hero">${welcome}</div>${rows([...personal, 'trending', 'best-sellers', 'recently-viewed'])}`,
  );
}

export const departmentPage = (visit: Visit, name: string): string =>
  page(name, visit, `<h1>${text(name)}</h1>${rows(['for-you', 'best-sellers', 'new'], ` category="${text(name)}"`)}`);

export function productPage(visit: Visit, product: Product): string {
  const { itemId, title, brand, price, listPrice, available, description } = product;
  const buy = `<form method="post" action="/shop/cart?add=${text(encodeURIComponent(itemId))}" data-item="${text(itemId)}"
                     onsubmit="alsobought.track('cart', this.dataset.item)"><button>Add to cart</button></form>`;
  return page(
    title ?? itemId,
    visit,
    `<div class="product">
       <img src="${text(pathOf('pictures', itemId))}" alt="">
       <div>
         <h1>${text(title ?? itemId)}</h1>
         <p>${text(description ?? brand ?? '')}</p>
         <p><span class="price">${dollars(price)}</span> ${listPrice ? `<s>${dollars(listPrice)}</s>` : ''}</p>
         ${available ? buy : '<p><strong>Sold out</strong></p>'}
       </div>
     </div>
     ${rows(['bought-together', 'similar', 'recently-viewed'])}`,
    itemId,
  );
}

export function cartPage(visit: Visit, isOrdered: boolean): string {
  const { cart } = visit;
  if (cart.length === 0) {
    const news = isOrdered
      ? '<h1>Thank you</h1><p>What you found through a row now counts as its revenue, in the dashboard.</p>'
      : '<h1>Your cart is empty</h1>';
    return page('Cart', visit, news + rows(['for-you', 'buy-again']));
  }
  const lines = cart.map(
    ({ itemId, title, price }, at) =>
      `<li><img src="${text(pathOf('pictures', itemId))}" alt="">
       <a href="${text(pathOf('products', itemId))}">${text(title ?? itemId)}</a> ${dollars(price)}
       <form method="post" action="/shop/cart?remove=${at}"><button class="plain">Remove</button></form></li>`,
  );
  return page(
    'Cart',
    visit,
    `<h1>Your cart</h1>
     <ul class="lines">${lines.join('')}</ul>
     <p class="price">${dollars(cart.reduce((sum, { price }) => sum + (price ?? 0), 0))}</p>
     <form method="post" action="/shop/orders"><button>Place a pretend order</button></form>
     ${rows(['cart', 'recently-viewed'])}`,
  );
}

export function signInPage(visit: Visit, names: string[]): string {
  const buttons = names.map(
    (name) => `<form method="post" action="/shop/session?as=${name}"><button>Sign in as ${name}</button></form>`,
  );
  const about =
    'Each of these generated customers has a history of their own. What you have looked at so far joins it.';
  return page('Sign in', visit, `<h1>Sign in</h1><p>${about}</p>${buttons.join('')}`);
}

export const missingPage = (visit: Visit): string =>
  page('Not found', visit, `<h1>We do not sell that</h1><p>Perhaps one of these will do.</p>${rows(['for-you'])}`);
