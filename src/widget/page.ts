/** Keeps the page's rows filled. Those that can share a request do, and no product stands twice. */
import { isPageOf, noteView } from './clicks.js';
import type { RowElement } from './row.js';
import { fetchRows, type PageContext } from './server.js';
import { whoIsHere } from './session.js';
import type { Shop } from './shops/shop.js';
import { setting, warn } from './tag.js';

/** As many as the server takes at once. */
const MOST_ROWS = 20;
const MOST_EXCLUDED = 500;
/** A shop's cards are asked for when their row is this near the screen. */
const NEAR = '600px';

const agree = (one: unknown, other: unknown): boolean =>
  !String(one ?? '') || !String(other ?? '') || String(one) === String(other);

/** The first row, and those that are not about another item, cart or category. */
function groupOf(rows: RowElement[]): { group: RowElement[]; context: PageContext } {
  const { context } = rows[0];
  const group = rows.filter(({ context: own }, at) => {
    const isAlike = own.category === context.category && own.filter === context.filter;
    if (at >= MOST_ROWS || !isAlike || !agree(own.itemId, context.itemId) || !agree(own.cart, context.cart))
      return false;
    context.itemId ??= own.itemId;
    if (own.cart?.length) context.cart = own.cart;
    context.attributes = [...new Set(context.attributes?.concat(own.attributes ?? []))];
    return true;
  });
  if (context.attributes?.length === 0) delete context.attributes;
  return { group, context };
}

export class Page {
  shop: Shop | undefined;
  readonly #rows = new Set<RowElement>();
  readonly #undrawn = new Set<RowElement>();
  readonly #seen = new WeakSet<Element>();
  #isFilling = false;
  /** Counts the times that all rows went out of date. */
  #round = 0;
  #shopsCart: string[] = [];
  #who: { visitor?: string; shopper?: string } = {};

  readonly #onScreen = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) if (isIntersecting) this.#seen.add(target);
    this.changed();
  });

  readonly #nearScreen = new IntersectionObserver(
    (entries) => {
      const near = entries.filter(({ isIntersecting }) => isIntersecting);
      const rows = [...this.#undrawn].filter((row) => near.some(({ target }) => target.parentNode === row.parentNode));
      if (rows.length > 0) this.#draw(rows);
    },
    { rootMargin: NEAR },
  );

  /** `changed` asks for a `fill`, which has to wait until the page has said who is there and who draws the cards. */
  constructor(private readonly changed: () => void) {}

  /** A row has come, gone or changed. */
  note(row: RowElement): void {
    if (!row.isConnected) {
      this.#rows.delete(row);
      this.#onScreen.unobserve(row);
      return;
    }
    this.#rows.add(row);
    if (row.getAttribute('loading') === 'lazy') this.#onScreen.observe(row);
  }

  refill(): void {
    this.#round++;
  }

  async fill(): Promise<void> {
    if (!setting('item') && ![...this.#rows].some(({ context }) => context.itemId)) noteView(undefined);
    if (this.#isFilling) return;
    this.#isFilling = true;
    try {
      for (let due = await this.#due(); due.length > 0; due = await this.#due()) await this.#fillGroup(due);
    } finally {
      this.#isFilling = false;
    }
  }

  /** A platform's other rows stay as they are when the cart changes, since the shopper may have just used one. */
  #questionOf(row: RowElement): string {
    const looks = ['placement', 'heading', 'limit', 'cart-button'].map((name) => row.getAttribute(name));
    const cart = row.hasAttribute('follows-cart') && this.#shopsCart;
    return JSON.stringify([this.#round, looks, row.context, cart]);
  }

  #noteWho(): void {
    const [before, now] = [this.#who, whoIsHere()];
    // A visitor who has only just been given an id has no history to show.
    if (now.shopper !== before.shopper || (before.visitor && now.visitor !== before.visitor)) this.refill();
    this.#who = now;
  }

  async #due(): Promise<RowElement[]> {
    this.#shopsCart = (await this.shop?.cart()) ?? [];
    this.#noteWho();
    return [...this.#rows]
      .filter((row) => !row.isHiddenByShop && row.asked !== this.#questionOf(row))
      .filter((row) => row.getAttribute('loading') !== 'lazy' || this.#seen.has(row))
      .sort((one, other) => (one.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1));
  }

  async #fillGroup(due: RowElement[]): Promise<void> {
    const { group, context } = groupOf(due);
    const taken = [...this.#rows].flatMap((each) => {
      const shown = due.includes(each) ? [] : (each.row?.items.slice(0, each.limit) ?? []);
      return [...(each.context.exclude ?? []), ...shown.map(({ itemId }) => itemId)];
    });
    for (const row of group) row.asked = this.#questionOf(row);
    const { rows = [], itemUrl } = await fetchRows(
      group.map((row) => row.getAttribute('placement') ?? ''),
      {
        ...context,
        cart: context.cart?.length ? context.cart : this.#shopsCart,
        exclude: [...new Set(taken)].slice(0, MOST_EXCLUDED),
      },
    );
    this.#noteWho();
    group.forEach((element, at) => {
      if (element.asked === this.#questionOf(element)) this.#show(element, rows.at(at));
      else element.asked = undefined;
    });
    if (!setting('item') && itemUrl !== undefined && isPageOf(itemUrl)) noteView(context.itemId);
  }

  #show(element: RowElement, row: RowElement['row']): void {
    element.row = row;
    if (row) element.dispatchEvent(new CustomEvent('alsobought:row', { detail: row, bubbles: true }));
    if (!this.shop || !row?.items.length) return element.showCards();
    // A hidden element never comes near the screen.
    if (element.hidden) return this.#draw([element]);
    this.#undrawn.add(element);
    this.#nearScreen.unobserve(element);
    this.#nearScreen.observe(element);
  }

  #draw(rows: RowElement[]): void {
    for (const row of rows) {
      this.#undrawn.delete(row);
      this.#nearScreen.unobserve(row);
    }
    this.shop?.draw(rows).catch((error: unknown) => {
      warn(`The shop did not draw the cards. ${String(error)}`);
      for (const row of rows) row.showCards([]);
    });
  }
}
