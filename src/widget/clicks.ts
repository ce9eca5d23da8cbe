/** Clicks and views. A link tells the next page which list it stood in, so nothing has to be stored in between. */
import { sendEvent } from './server.js';
import { whoIsHere } from './session.js';

const MARK = /([?&#])alsobought=([\w.%~-]+)&?/;

/** The list that each item was reached through. */
const lists = new Map<string, string>();
let viewed: string | undefined;

/** The list to credit with an item's line in the cart. None for a shopper who has said no. */
export const listOf = (itemId: string): string | undefined =>
  whoIsHere().events === 'drop' ? undefined : lists.get(itemId);

export const noteList = (itemId: string, recommendationId: string): void => void lists.set(itemId, recommendationId);

/** In the fragment where that is free, since page caches and search engines never see it. */
function mark(link: HTMLAnchorElement, recommendationId: string): void {
  const { href, hash, search, pathname } = link;
  if (MARK.test(href) || whoIsHere().events === 'drop') return;
  const pair = `alsobought=${recommendationId}`;
  if (!hash) link.hash = pair;
  else if (pathname !== location.pathname) link.search = search ? `${search}&${pair}` : pair;
}

export function followLink(link: HTMLAnchorElement, itemId: string, recommendationId: string): void {
  let isSent = false;
  // The middle button opens a new tab. The right one only opens a menu, so the next page reports that click.
  for (const type of ['click', 'auxclick', 'contextmenu'] as const) {
    link.addEventListener(type, ({ button }) => {
      if (link.origin === location.origin) mark(link, recommendationId);
      if (isSent || button > 1 || type === 'contextmenu') return;
      isSent = true;
      noteList(itemId, recommendationId);
      sendEvent('view', itemId, recommendationId);
    });
  }
}

/** Whether this page is the item's own, and not one that only has a row about it. */
export function isPageOf(itemUrl: string | null): boolean {
  if (MARK.test(location.href)) return true;
  if (!itemUrl) return location.pathname + location.search + location.hash !== '/';
  const trimmed = ({ pathname }: URL): string => pathname.replace(/\/$/, '');
  const own = Object.assign(document.createElement('a'), { href: itemUrl });
  const canonical = document.querySelector<HTMLLinkElement>('link[rel=canonical]')?.href;
  return [location.href, canonical || location.href].some((address) => {
    const [here, there] = [new URL(address), new URL(own.origin ? own.href : 'about:blank')];
    // A language or a collection may stand before the item's path, and a campaign's parameters after it.
    const isAtPath = trimmed(there) ? trimmed(here).endsWith(trimmed(there)) : !trimmed(here);
    const isAtRoute = !there.hash.includes('/') || here.hash === there.hash;
    return (
      isAtPath && isAtRoute && [...there.searchParams].every(([name, value]) => here.searchParams.get(name) === value)
    );
  });
}

/** Sends one view for each time that the page becomes an item's. */
export function noteView(itemId: string | undefined): void {
  if (itemId === viewed) return;
  viewed = itemId;
  if (!itemId) return;
  const found = MARK.exec(location.href);
  if (found) {
    noteList(itemId, found[2]);
    // Whoever is sent this address later did not click on the row.
    const plain = location.href.replace(MARK, (all, start: string) => (all.endsWith('&') ? start : ''));
    history.replaceState(history.state, '', plain);
  }
  sendEvent('view', itemId, lists.get(itemId));
}
