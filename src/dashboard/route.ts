/** The page and its settings stand in the fragment, `#/playground?item=p1`, so any view can be bookmarked. */
import { useLayoutEffect, useState } from 'preact/hooks';
import { SharedValue } from './shared-value.js';

export interface Route {
  page: string;
  query: URLSearchParams;
}

export function linkTo(page: string, query?: Record<string, string>): string {
  return `#/${page}${query ? `?${new URLSearchParams(query)}` : ''}`;
}

export const itemLink = (item: string): string => linkTo('playground', { view: 'item', item });

/** The address of a form that holds changes, and what to call them. */
let unsaved: { hash: string; what: string } | undefined;

/** Where the person wanted to go, while they are asked whether to drop their changes. */
export const leaving = new SharedValue<{ to: string; what: string } | null>(null);

export function leaveFor(hash: string): void {
  unsaved = undefined;
  location.assign(hash);
}

/** While `what` is given, leaving the page takes a question. */
export function useUnsaved(what: string | false): void {
  useLayoutEffect(() => {
    if (!what) return undefined;
    unsaved = { hash: location.hash, what };
    const hold = (event: Event): void => void (unsaved && event.preventDefault());
    addEventListener('beforeunload', hold);
    return () => {
      unsaved = undefined;
      removeEventListener('beforeunload', hold);
    };
  }, [what]);
}

function routeOf(hash: string): Route {
  const [, page = '', query = ''] = /^#\/([^?]*)(?:\?(.*))?$/.exec(hash) ?? [];
  return { page, query: new URLSearchParams(query) };
}

/** Puts what was typed into the address, so that Back and a reload keep it. It adds no step to the Back button. */
export function keepInAddress(name: string, value: string): void {
  const { page, query } = routeOf(location.hash);
  if (value === (query.get(name) ?? '')) return;
  if (value) query.set(name, value);
  else query.delete(name);
  location.replace(linkTo(page, query.size > 0 ? Object.fromEntries(query) : undefined));
}

export function useRoute(): Route {
  const [hash, setHash] = useState(location.hash);
  useLayoutEffect(() => {
    const follow = (): void => {
      if (!unsaved || location.hash === unsaved.hash) return setHash(location.hash);
      leaving.set({ to: location.hash, what: unsaved.what });
      history.pushState(null, '', unsaved.hash);
    };
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return routeOf(hash);
}
