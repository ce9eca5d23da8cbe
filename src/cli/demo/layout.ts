/** What every page of the demo's storefront has: its styles, its header, and the widget. */
import { escapeUTF8 as text } from 'entities';
import { widgetLoader } from '../../platforms/integrations.js';
import { DEPARTMENTS } from '../../synthetic/departments.js';

export interface Product {
  itemId: string;
  title: string | null;
  brand: string | null;
  price: number | null;
  listPrice?: number | null;
  available?: boolean;
  description?: string | null;
}

export interface Visit {
  publicKey: string;
  cart: Product[];
  shopper?: { name: string; token: string };
}

const STYLES = `
  body { max-width: 74rem; margin: 0 auto; padding: 0 1rem 2rem; font: 16px/1.5 system-ui, sans-serif; color: #22211f; background: #fffdfa }
  header { display: flex; flex-wrap: wrap; gap: .25rem 1.5rem; align-items: baseline; padding: 1rem 0 .5rem }
  header > a:first-child { margin-right: auto; font: 700 1.6rem Georgia, serif; color: #1f5f4a }
  nav { display: flex; flex: 1 0 100%; gap: 1.5rem; min-width: 0; padding: .6rem 0; overflow-x: auto; white-space: nowrap; border-bottom: 1px solid #e4dfd6 }
  footer { margin-top: 3rem; padding-top: 1rem; border-top: 1px solid #e4dfd6; font-size: .9rem }
  footer a, main a { text-decoration: underline }
  a { color: inherit; text-decoration: none }
  h1 { margin: 1.5rem 0 .5rem; font: 700 1.9rem/1.2 Georgia, serif }
  p { max-width: 44rem; margin: .5rem 0 }
  s { font-weight: 400 }
  button { margin-top: .5rem; padding: .6rem 1.4rem; border: 0; border-radius: .5rem; font: inherit; color: #fff; background: #1f5f4a; cursor: pointer }
  button.plain { margin: 0; padding: 0; color: inherit; background: none }
  .hero { margin-top: 1rem; padding: 1px 1.5rem 1.25rem; border-radius: .75rem; background: #e9f1ea }
  .product { display: flex; flex-wrap: wrap; gap: 0 2rem; align-items: center; margin-top: 1.5rem }
  .product img { width: 17rem; height: 17rem; border-radius: .75rem }
  .product div { flex: 1 1 18rem }
  .price { font-size: 1.3rem; font-weight: 600 }
  .lines { max-width: 44rem; padding: 0; list-style: none }
  .lines li { display: flex; gap: 1rem; align-items: center; padding: .5rem 0; border-bottom: 1px solid #e4dfd6 }
  .lines img { width: 3.5rem; height: 3.5rem; border-radius: .5rem }
  .lines a { flex: 1 }
  alsobought-row { --alsobought-height: 24rem; --alsobought-card-width: min(11.25rem, 44%); display: block; height: var(--alsobought-height); margin-top: 2rem }
  alsobought-row::part(image) { object-fit: cover }
  alsobought-row::part(button) { color: #1f5f4a }`;

/** The cart's cookie belongs to the host that was typed, such as localhost, so the cards' links stay on it. */
const SCRIPT = `
  addEventListener('alsobought:row', ({ detail }) => {
    for (const item of detail.items) {
      for (const field of ['url', 'imageUrl']) item[field] &&= item[field].replace(/^http:\\/\\/[^/]+(?=\\/shop\\/)/, '');
    }
  });
  addEventListener('alsobought:cart', ({ detail }) => {
    const action = '/shop/cart?add=' + encodeURIComponent(detail.itemId);
    document.body.appendChild(Object.assign(document.createElement('form'), { method: 'post', action })).submit();
  });`;

export const pathOf = (kind: 'products' | 'pictures' | 'departments', id: string): string =>
  `/shop/${kind}/${encodeURIComponent(id)}`;

export function page(title: string, { publicKey, cart, shopper }: Visit, main: string, itemId = ''): string {
  const settings = {
    key: publicKey,
    item: itemId,
    cart: cart.map((each) => each.itemId).join(),
    shopper: shopper?.token ?? '',
  };
  const data = Object.entries(settings).map(([name, value]) => `data-${name}="${text(value)}"`);
  const account = shopper
    ? `<form method="post" action="/shop/session"><button class="plain">Sign out ${text(shopper.name)}</button></form>`
    : '<a href="/shop/sign-in">Sign in</a>';
  const departments = DEPARTMENTS.map(({ name }) => `<a href="${text(pathOf('departments', name))}">${text(name)}</a>`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${text(title)} · Demo shop</title>
<link rel="icon" href="/dashboard/icon.svg">
<style>${STYLES}</style>
<script data-server="" data-consent="granted" ${data.join(' ')}>${widgetLoader()}</script>
<script>${SCRIPT}</script>
<header><a href="/shop/">Demo shop</a>${account}<a href="/shop/cart">Cart (${cart.length})</a><nav>${departments.join('')}</nav></header>
<main>${main}</main>
<footer>The products and their customers are generated. See what the rows earn in the <a href="/dashboard/">dashboard</a>.</footer>
</html>`;
}
