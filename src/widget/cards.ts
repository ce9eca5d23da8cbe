/** The widget's own cards. The shop's texts go in as text, and its addresses only where they are on the web. */
import { followLink, noteList } from './clicks.js';
import { sendEvent, type Item } from './server.js';
import { setting } from './tag.js';
import { translate } from './words.js';

export interface Card extends Item {
  /** Its variants differ in price. */
  isFrom?: boolean;
  /** Without `press`, the button leads to the item's page. */
  button?: { label: string; press?: (button: HTMLElement) => unknown };
}

/** Each element is a `part`, which the shop's style sheet can reach. */
function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  part: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.setAttribute('part', part);
  made.append(...children);
  return made;
}

function webAddress(url: string | null): string | undefined {
  try {
    const { protocol, href } = new URL(url ?? '', location.href);
    return url && (protocol === 'https:' || protocol === 'http:') ? href : undefined;
  } catch {
    return undefined;
  }
}

function formatPrice(price: number): string {
  const currency = setting('currency') ?? SHOP_CURRENCY;
  const format = currency ? ({ style: 'currency', currency } as const) : { minimumFractionDigits: 2 };
  try {
    return price.toLocaleString(document.documentElement.lang.replace('_', '-') || undefined, format);
  } catch {
    return `${price.toFixed(2)} ${currency ?? ''}`;
  }
}

function pictureOf({ imageUrl }: Item): HTMLElement {
  const frame = element('span', 'picture');
  const src = webAddress(imageUrl);
  if (!src) return frame;
  // The title beside it says what it shows.
  const image = Object.assign(element('img', 'image'), { alt: '', loading: 'lazy', src });
  image.onerror = () => image.remove();
  frame.append(image);
  return frame;
}

function labelled(made: HTMLElement, label: string): HTMLElement {
  made.setAttribute('role', 'img');
  made.setAttribute('aria-label', label);
  return made;
}

function priceOf({ price, listPrice, isFrom }: Card): HTMLElement {
  if (price === null) return element('span', 'price');
  const made = element('span', 'price', `${isFrom ? `${translate('From')} ` : ''}${formatPrice(price)}`);
  if (listPrice && listPrice > price) {
    const before = formatPrice(listPrice);
    made.append(' ', labelled(element('s', 'list-price', before), `${translate('Was')} ${before}`));
  }
  return made;
}

function ratingOf({ rating, ratingCount }: Item): HTMLElement {
  if (!rating) return element('span', 'rating');
  const stars = labelled(element('span', 'stars'), `${rating.toFixed(1)} / 5`);
  stars.style.setProperty('--share', `${rating * 20}%`);
  return element('span', 'rating', stars, ratingCount ? ` (${ratingCount})` : '');
}

/** The page puts the item in its cart. Unless it prevents the default, the addition is counted. */
export function cartButton(label: string, { itemId, attributes }: Item, recommendationId: string): Card['button'] {
  const detail = { itemId, recommendationId, attributes };
  return {
    label,
    press(button) {
      const event = new CustomEvent('alsobought:cart', { detail, bubbles: true, composed: true, cancelable: true });
      if (button.dispatchEvent(event)) sendEvent('cart', itemId, recommendationId);
    },
  };
}

function itemOf(card: Card, recommendationId: string, hasStars: boolean): HTMLElement {
  const { itemId, button } = card;
  const [name, href] = [card.title ?? itemId, webAddress(card.url)];
  const link = (part: string, ...content: (Node | string)[]): HTMLElement => {
    if (!href) return element('div', part, ...content);
    const made = Object.assign(element('a', part, ...content), { href });
    followLink(made, itemId, recommendationId);
    return made;
  };
  const stars = hasStars ? [ratingOf(card)] : [];
  const item = element(
    'li',
    'item',
    link('card', pictureOf(card), element('span', 'name', name), ...stars, priceOf(card)),
  );
  if (!button) return item;
  const { label, press } = button;
  const control = press ? element('button', 'button', label) : link('button', label);
  control.setAttribute('aria-label', `${label}: ${name}`);
  control.onclick = () => {
    noteList(itemId, recommendationId);
    press?.(control);
  };
  item.append(control);
  return item;
}

export function markupOf(heading: string | null, cards: Card[], recommendationId: string): HTMLElement {
  const hasStars = cards.some(({ rating }) => rating);
  const list = element('ul', 'list', ...cards.map((card) => itemOf(card, recommendationId, hasStars)));
  // Without a link in it, the keyboard could not scroll it.
  if (!list.querySelector('a')) list.tabIndex = 0;
  if (!heading) return element('section', 'row', list);
  const row = element('section', 'row', element('h2', 'title', heading), list);
  row.setAttribute('aria-label', heading);
  return row;
}
