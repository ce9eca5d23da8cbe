/** The widget's requests. None of them throws: a page must work without its rows. */
import { digest, expireToken, takeJoin, whoIsHere, type Speaker } from './session.js';
import { serverUrl, setting, warn } from './tag.js';

export interface Item {
  itemId: string;
  title: string | null;
  price: number | null;
  listPrice?: number | null;
  rating?: number | null;
  ratingCount?: number | null;
  imageUrl: string | null;
  url: string | null;
  attributes?: Record<string, unknown>;
}

export interface Row {
  title: string | null;
  recommendationId: string;
  items: Item[];
}

export interface PageContext {
  itemId?: string;
  cart?: string[];
  category?: string;
  filter?: string;
  exclude?: string[];
  attributes?: string[];
}

interface Reply {
  rows?: (Row | undefined)[];
  itemUrl?: string | null;
  code?: string;
  path?: string;
  detail?: string;
}

export const PATIENCE_MS = 5000;
/** As many as the server takes at once from a browser. */
const MOST_HELD = 20;

async function post(route: string, bodyOf: (who: Speaker) => object | undefined): Promise<Reply> {
  const who = whoIsHere();
  const [body, key = '', { token }] = [bodyOf(who), setting('key'), who];
  if (!body) return {};
  try {
    const response = await fetch(serverUrl(`v1/${route}`), {
      method: 'POST',
      headers: {
        authorization: `Bearer ${key}`,
        'content-type': 'application/json',
        ...(token && { 'x-shopper-token': token }),
      },
      body: JSON.stringify(body),
      credentials: 'omit',
      // An event must outlive the page that a click leaves.
      ...(route === 'events' ? { keepalive: true } : { signal: AbortSignal.timeout(PATIENCE_MS) }),
    });
    const reply = (await response.json()) as Reply;
    if (reply.code === 'unauthorized') warn(`The server does not know the key "${key}". Check data-key.`);
    else if (!response.ok) warn(reply.detail ?? `The server answered ${response.status}.`);
    if (!token || reply.code !== 'invalid_shopper_token') return reply;
    expireToken(token);
    return await post(route, bodyOf);
  } catch (error) {
    warn(
      error instanceof DOMException
        ? `The server did not answer within ${PATIENCE_MS / 1000} seconds.`
        : `The server cannot be reached, or the key "${key}" is wrong or does not list ${location.origin}. Check data-server and data-key.`,
    );
    return {};
  }
}

/** A placement that the server does not know has no row, and costs the others nothing. */
export async function fetchRows(placements: string[], context: PageContext): Promise<Reply> {
  if (placements.length === 0) return {};
  const asked = { placements, ...context, explain: false, predict: false };
  const reply = await post('page', ({ visitor }) => ({ ...asked, visitorId: visitor }));
  const unknown = /^placements\[(\d+)\]/.exec(reply.path ?? '');
  if (!unknown) return reply;
  const at = Number(unknown[1]);
  const others = await fetchRows(
    placements.filter((_, place) => place !== at),
    context,
  );
  others.rows?.splice(at, 0, undefined);
  return others;
}

const held: object[] = [];

/** Sends the events that waited for a platform's answer, and word of a sign-in. */
export function flushEvents(): void {
  const now = whoIsHere();
  if (now.events === 'hold') return;
  const events = held.splice(0);
  if (!takeJoin() && events.length === 0) return;
  void post('events', ({ events: leave, visitor, token, pageId }) => {
    const visitorId = visitor ?? (token ? undefined : pageId);
    if (leave !== 'send') return undefined;
    if (events.length > 0) return { events: events.map((event) => ({ ...event, visitorId })) };
    return token && visitor ? { events, visitorId } : undefined;
  });
}

/** An event of a list is stored once for each item, so both ends of a link may report its click. */
export function sendEvent(type: string, itemId: string, recommendationId?: string): void {
  const eventId = recommendationId && type + digest(`${recommendationId} ${itemId}`);
  if (held.length < MOST_HELD) held.push({ type, itemId, recommendationId, eventId });
  flushEvents();
}
