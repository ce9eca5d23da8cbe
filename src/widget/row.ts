import { cartButton, markupOf, type Card } from './cards.js';
import styles from './row.css';
import type { PageContext, Row } from './server.js';
import { idsIn, setting } from './tag.js';
import { translate } from './words.js';

/** Unlike a style element, this passes a shop's content security policy. */
const sheet = new CSSStyleSheet();
sheet.replaceSync(styles);

/** The class of `<alsobought-row>`, which holds its height until it is shown. */
export abstract class RowElement extends HTMLElement {
  static observedAttributes =
    'placement item cart category filter exclude attributes heading limit cart-button hidden'.split(' ');
  /** The question that it last asked. */
  asked: string | undefined;
  /** The server's answer, which may not be drawn yet. */
  row: Row | undefined;
  readonly #root = this.attachShadow({ mode: 'open' });
  #isHiddenAsEmpty = false;

  constructor() {
    super();
    this.#root.adoptedStyleSheets = [sheet];
  }

  protected abstract changed(): void;

  connectedCallback(): void {
    this.changed();
  }

  disconnectedCallback(): void {
    this.changed();
  }

  attributeChangedCallback(name: string): void {
    if (name === 'hidden') this.#isHiddenAsEmpty = false;
    this.changed();
  }

  get isHiddenByShop(): boolean {
    return this.hidden && !this.#isHiddenAsEmpty;
  }

  /** Its own attribute, or else that of the script. */
  option(name: string): string | undefined {
    return this.getAttribute(name) || setting(name);
  }

  get context(): PageContext {
    const [itemId, category, filter] = ['item', 'category', 'filter'].map((name) => this.option(name));
    const [cart, exclude, attributes] = ['cart', 'exclude', 'attributes'].map((name) => idsIn(this.option(name)));
    return { itemId, category, filter, cart, exclude, attributes };
  }

  get limit(): number {
    return Math.max(Number(this.getAttribute('limit')), 0) || Infinity;
  }

  get heading(): string | null {
    const title = this.row?.title;
    return this.getAttribute('heading') ?? (title ? translate(title) : null);
  }

  showCards(cards: Card[] = this.#plainCards()): void {
    const shown = cards.slice(0, this.limit);
    this.#show(this.row && shown.length > 0 && markupOf(this.heading, shown, this.row.recommendationId));
  }

  /** The shop's own markup stays outside the shadow root, where the theme's styles reach it. */
  showMarkup(markup: Element): void {
    this.replaceChildren(markup);
    this.#show(document.createElement('slot'));
  }

  #plainCards(): Card[] {
    const { items = [], recommendationId = '' } = this.row ?? {};
    const label = this.getAttribute('cart-button');
    if (label === null) return items;
    return items.map((item) => ({
      ...item,
      button: cartButton(label || translate('Add to cart'), item, recommendationId),
    }));
  }

  #show(content: Element | false | undefined): void {
    this.#root.replaceChildren(...(content ? [content] : []));
    this.toggleAttribute('shown', Boolean(content));
    if (this.isHiddenByShop) return;
    this.hidden = !content;
    this.#isHiddenAsEmpty = !content;
  }
}
