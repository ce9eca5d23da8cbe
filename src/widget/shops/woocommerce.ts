/** With the WordPress plug-in: the theme draws the cards, and the cart's lines carry the list that led to them. */
import { followLink, listOf, noteList } from '../clicks.js';
import { readCookie } from '../cookies.js';
import type { RowElement } from '../row.js';
import { sendEvent } from '../server.js';
import { setting } from '../tag.js';
import { askShop, setField, type Shop } from './shop.js';

/** As many as the plug-in draws at once. */
const MOST_CARDS = 60;
/** The shop may refuse a product that has just sold out. */
const SPARE_CARDS = 2;
const LIST_FIELD = 'alsobought_list';

interface Cart {
  items: string[];
  /** Since the last time that it was asked. */
  added: { itemId: string; recommendationId?: string }[];
}

const endpoint = (name: string): string => (setting('ajax') ?? '').replace('%%endpoint%%', name);

const post = <Reply>(name: string, fields: Record<string, string>): Promise<Reply> =>
  askShop<Reply>(endpoint(name), { method: 'POST', body: new URLSearchParams(fields) });

function parse(html: string): DocumentFragment {
  return Object.assign(document.createElement('template'), { innerHTML: html }).content;
}

/** They go before the theme's own rules, as on a page that came with them. */
function addStyles(html: string): void {
  const theme = document.getElementById('global-styles-inline-css');
  for (const style of parse(html).querySelectorAll('link, style')) {
    if (document.getElementById(style.id)) continue;
    if (theme && !style.id.startsWith('alsobought')) theme.before(style);
    else document.head.append(style);
  }
}

/** A block's own button works only if it was there when the page loaded. */
async function addToCart(button: HTMLButtonElement, itemId: string, page: string): Promise<void> {
  button.disabled = true;
  const fields = { product_id: itemId, [LIST_FIELD]: listOf(itemId) ?? '' };
  const { error } = await post<{ error?: boolean }>('add_to_cart', fields).catch(() => ({ error: true }));
  button.disabled = false;
  // The product's page says what is wrong.
  if (error) return location.assign(page);
  document.body.dispatchEvent(new CustomEvent('wc-blocks_added_to_cart', { bubbles: true, detail: {} }));
  button.parentElement?.querySelector('span[hidden]')?.removeAttribute('hidden');
}

function wire(card: Element, itemId: string, recommendationId: string): void {
  const page = card.querySelector('a')?.href ?? '';
  for (const link of card.querySelectorAll('a')) if (link.href === page) followLink(link, itemId, recommendationId);
  const button = card.querySelector<HTMLElement>('.add_to_cart_button');
  button?.addEventListener('click', (event) => {
    noteList(itemId, recommendationId);
    const list = listOf(itemId) ?? '';
    if (button instanceof HTMLButtonElement && button.matches('.wc-interactive')) {
      event.stopImmediatePropagation();
      void addToCart(button, itemId, page);
    } else if (button instanceof HTMLAnchorElement && button.search.includes('add-to-cart=')) {
      // WooCommerce's script posts a button's data. Without that script, the link is followed.
      button.dataset[LIST_FIELD] = list;
      button.search = `add-to-cart=${itemId}&${LIST_FIELD}=${list}`;
    }
  });
}

const wanted = ({ row, limit }: RowElement): string[] =>
  row?.items.slice(0, limit + SPARE_CARDS).flatMap(({ itemId }) => (/^\d+$/.test(itemId) ? itemId : [])) ?? [];

/** The theme's list, with just this row's cards in it. */
function fill(element: RowElement, drawn: DocumentFragment): void {
  const section = drawn.firstElementChild?.cloneNode(true);
  const { row, heading } = element;
  if (!row || !(section instanceof Element)) return element.showCards([]);
  const cards = wanted(element)
    .flatMap((itemId) => {
      const card = section.querySelector(`.post-${itemId}`);
      if (card) wire(card, itemId, row.recommendationId);
      return card ?? [];
    })
    .slice(0, element.limit);
  const list = cards.at(0)?.parentElement;
  if (!list) return element.showCards([]);
  list.replaceChildren(...cards);
  list.classList.add('alsobought-cards');
  const title = section.querySelector('.alsobought-heading');
  if (heading) {
    title?.append(heading);
    section.setAttribute('aria-label', heading);
  } else title?.remove();
  element.showMarkup(section);
}

async function draw(rows: RowElement[]): Promise<void> {
  const answers = rows.map(({ row }) => row);
  // In order, so that a cache finds the same cards under the same address.
  const ids = [...new Set(rows.flatMap(wanted))].sort();
  if (ids.length > MOST_CARDS && rows.length > 1) {
    await Promise.all([draw(rows.slice(0, 1)), draw(rows.slice(1))]);
    return;
  }
  const address = `${endpoint('alsobought_cards')}&ids=${ids.slice(0, MOST_CARDS).join()}`;
  const { html, styles } = await askShop<{ html: string; styles: string }>(address);
  addStyles(styles);
  const drawn = parse(html);
  rows.forEach((element, at) => element.row === answers[at] && fill(element, drawn));
}

export function woocommerce(cartChanged: () => void): Shop {
  let hash: string | undefined;
  let cart = Promise.resolve<string[]>([]);

  async function readCart(): Promise<string[]> {
    // A product's button may add it through the Store API, which takes no field of ours.
    const item = setting('item') ?? '';
    const { items, added } = await post<Cart>('alsobought_cart', { item, [LIST_FIELD]: listOf(item) ?? '' });
    for (const { itemId, recommendationId } of added) sendEvent('cart', itemId, recommendationId || undefined);
    return items;
  }

  return {
    cart: () => cart,
    draw,
    review() {
      setField('form.cart', LIST_FIELD, listOf(setting('item') ?? ''));
      // A cached page knows nothing of the cart, but this cookie changes with it, whichever script or tab changed it.
      const now = readCookie('woocommerce_cart_hash');
      if (now === hash) return;
      hash = now;
      cart = now ? readCart().catch(() => []) : Promise.resolve([]);
      cartChanged();
    },
  };
}
