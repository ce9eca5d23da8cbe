/** With the Shopify snippet: the storefront gives each card's words, price and address, in the shopper's market. */
import type { Card } from '../cards.js';
import { listOf } from '../clicks.js';
import type { RowElement } from '../row.js';
import { sendEvent, type Item } from '../server.js';
import { idsIn, setting } from '../tag.js';
import { translate } from '../words.js';
import { askShop, setField, type Shop } from './shop.js';

/** Twice a card's width, for sharp screens. */
const PICTURE_WIDTH = '480';
/** Shopify hides a line's property that starts with an underscore. */
const PROPERTY = '_alsobought';
const FORMS = 'form[action*="/cart/add"]';
/** Where the lines stand in Horizon's cart drawer, and in Dawn's. */
const DRAWER = '.cart-drawer__items, cart-drawer-items';

/** Prices are in hundredths, in every currency. */
interface Product {
  title: string;
  url: string;
  featured_image: string | null;
  requires_selling_plan: boolean;
  variants: { id: number; available: boolean; price: number; compare_at_price: number | null }[];
}

/** Dawn's drawer, and its notice. */
interface CartView extends Element {
  getSectionsToRender?(): { id: string }[];
  renderContents?(reply: unknown): void;
}

const route = (path: string): string => (setting('root') ?? '/').replace(/\/?$/, '/') + path;

async function addToCart(variant: number, itemId: string, page: string): Promise<void> {
  const list = listOf(itemId);
  const { updateCart, openCart } = window.Shopify?.actions ?? {};
  const view = document.querySelector<CartView>('cart-notification, cart-drawer');
  try {
    // A theme that has configured the standard action redraws its own cart.
    if (updateCart?.isDefault?.() === false) {
      const attributes = list ? [{ key: PROPERTY, value: list }] : [];
      const merchandiseId = `gid://shopify/ProductVariant/${variant}`;
      const { userErrors } = await updateCart({ lines: [{ merchandiseId, quantity: 1, attributes }] });
      if (userErrors?.length) location.assign(page);
      else if (!location.pathname.endsWith('/cart')) await openCart?.();
      return;
    }
    const sections = view?.getSectionsToRender?.().map(({ id }) => id);
    const reply = await askShop(route('cart/add.js'), {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ id: variant, quantity: 1, properties: { [PROPERTY]: list }, sections: sections?.join() }),
    });
    sendEvent('cart', itemId, list);
    if (!view?.renderContents || location.pathname.endsWith('/cart')) return location.assign(route('cart'));
    view.renderContents(reply);
    view.classList.remove('is-empty');
  } catch {
    // The product's page says what is wrong.
    location.assign(page);
  }
}

/** None for a product that this market does not sell. */
async function cardOf(item: Item): Promise<Card[]> {
  const handle = /\/products\/([^/?#]+)/.exec(item.url ?? '')?.[1];
  const product = handle && (await askShop<Product>(route(`products/${handle}.js`)).catch(() => undefined));
  if (!product) return [];
  const offers = product.variants.filter(({ available, price }) => available && price > 0);
  const cheapest = offers.sort((one, other) => one.price - other.price).at(0);
  if (!cheapest) return [];
  const url = route(product.url.slice(product.url.indexOf('products/')));
  const picture = product.featured_image ? new URL(product.featured_image, location.href) : null;
  picture?.searchParams.set('width', PICTURE_WIDTH);
  const press = async (button: HTMLElement): Promise<void> => {
    button.toggleAttribute('disabled', true);
    await addToCart(cheapest.id, item.itemId, url);
    button.toggleAttribute('disabled', false);
  };
  const needsChoice = product.variants.length > 1 || product.requires_selling_plan;
  const card = {
    ...item,
    title: product.title,
    url,
    imageUrl: picture?.href ?? null,
    price: cheapest.price / 100,
    listPrice: (cheapest.compare_at_price ?? 0) / 100,
    isFrom: offers.some(({ price }) => price > cheapest.price),
    button: needsChoice ? { label: translate('Choose options') } : { label: translate('Add to cart'), press },
  };
  return [card];
}

async function draw(rows: RowElement[]): Promise<void> {
  await Promise.all(
    rows.map(async (element) => {
      const { row } = element;
      const cards = await Promise.all(row?.items.map(cardOf) ?? []);
      if (element.row === row) element.showCards(cards.flat());
    }),
  );
}

export function shopify(cartChanged: () => void): Shop {
  let items = idsIn(setting('inCart'));
  let inDrawer: Element | undefined;
  /** Their form has reported them, since it may leave the page. */
  const reported = new Set<string>();

  async function readCart(): Promise<void> {
    const cart = await askShop<{ items: { product_id: number }[] }>(route('cart.js')).catch(() => undefined);
    const now = [...new Set(cart?.items.map(({ product_id }) => String(product_id)) ?? items)];
    for (const itemId of now) {
      if (!items.includes(itemId) && !reported.delete(itemId)) sendEvent('cart', itemId, listOf(itemId));
    }
    items = now;
    cartChanged();
  }

  // Older themes announce nothing, but their requests show.
  new PerformanceObserver((list) => {
    if (list.getEntries().some(({ name }) => /\/cart\/(?:add|change|update|clear)/.test(name))) void readCart();
  }).observe({ type: 'resource' });
  document.addEventListener('shopify:cart:lines-update', ({ promise }) => void promise?.then(readCart, () => null));
  addEventListener('pageshow', ({ persisted }) => persisted && void readCart());

  const ownForms = (): string => `${FORMS}:has([name="product-id"][value="${Number(setting('item'))}"])`;
  const onSubmit = ({ target }: Event): void => {
    const itemId = setting('item');
    if (!itemId || !(target instanceof Element) || !target.matches(ownForms())) return;
    reported.add(itemId);
    sendEvent('cart', itemId, listOf(itemId));
  };
  document.addEventListener('submit', onSubmit, true);

  return {
    cart: () => Promise.resolve(items),
    draw,
    review() {
      inDrawer ??= document.querySelector('alsobought-row[in-drawer]') ?? undefined;
      // A theme draws its drawer anew at each change, without our row.
      const drawer = document.querySelector(DRAWER);
      if (inDrawer && inDrawer.parentElement !== drawer) {
        if (drawer) drawer.append(inDrawer);
        else inDrawer.remove();
      }
      setField(ownForms(), `properties[${PROPERTY}]`, listOf(setting('item') ?? ''));
    },
  };
}
