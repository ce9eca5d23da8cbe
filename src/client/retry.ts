export interface Patience {
  /** For each attempt, the reply's body included. */
  timeoutMs: number;
  /** Attempts after the first. */
  retries: number;
  fetch: (request: Request) => Promise<Response>;
}

const PASSING_STATUSES = [502, 503, 504];
const FIRST_PAUSE_MS = 100;
/** Asked to wait longer than this, the client gives up: a page is better shown without its list. */
const LONGEST_PAUSE_MS = 2000;

/** They store nothing, or leave the same state however often they are sent. */
const REPEATABLE_POSTS = /\/v1\/(recommendations|page|rerank|predictions|items|(users|items)\/[^/]+\/merge)$/;
const UPLOADS = /\/v1\/admin\/(imports|mailings)$/;
/** A batch may be sent again when each row has the field by which the server knows it for a repeat. */
const REPEAT_MARKS = { events: 'eventId', reviews: 'timestamp' };

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** Whether a request that may have reached the server can go again. A second DELETE could turn success into 404. */
async function isRepeatable(request: Request): Promise<boolean> {
  const { pathname } = new URL(request.url);
  if (request.method !== 'POST') return request.method !== 'DELETE';
  for (const [name, mark] of Object.entries(REPEAT_MARKS)) {
    if (!pathname.endsWith(`/v1/${name}`)) continue;
    const body: unknown = await request.clone().json();
    const rows = isRecord(body) && body[name];
    return Array.isArray(rows) && rows.every((row) => isRecord(row) && row[mark] != null);
  }
  return REPEATABLE_POSTS.test(pathname);
}

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, ms);
    signal.addEventListener('abort', end);
  });
}

/** Reads the body here, so that a reply which stalls half way is timed out and retried like any other. */
async function attempt(request: Request, { timeoutMs, fetch }: Patience): Promise<Response> {
  const limit = new AbortController();
  const timer = setTimeout(
    () => limit.abort(new DOMException(`No reply in ${timeoutMs} ms.`, 'TimeoutError')),
    timeoutMs,
  );
  const passOn = (): void => limit.abort(request.signal.reason);
  request.signal.addEventListener('abort', passOn);
  const sent = new Request(request.clone(), { signal: limit.signal });
  try {
    const response = await fetch(sent);
    const body = await response.arrayBuffer();
    // In Node, a Request that has been garbage-collected no longer hears its signal. This use keeps it alive.
    sent.signal.throwIfAborted();
    return new Response(body.byteLength > 0 ? body : null, response);
  } finally {
    clearTimeout(timer);
    request.signal.removeEventListener('abort', passOn);
  }
}

export async function fetchPatiently(request: Request, patience: Patience): Promise<Response> {
  const { fetch } = patience;
  // An upload takes as long as it takes, and is not held in memory for a second attempt.
  if (request.method === 'POST' && UPLOADS.test(new URL(request.url).pathname)) return fetch(request);
  for (let retried = 0; ; retried++) {
    request.signal.throwIfAborted();
    const mayRetry = retried < patience.retries;
    let wait = Math.min(FIRST_PAUSE_MS * 2 ** retried * (0.5 + Math.random()), LONGEST_PAUSE_MS);
    try {
      const response = await attempt(request, patience);
      // A 429 is sent before the request is looked at.
      const again =
        response.status === 429 || (PASSING_STATUSES.includes(response.status) && (await isRepeatable(request)));
      wait = Math.max(wait, Number(response.headers.get('retry-after')) * 1000 || 0);
      if (!again || !mayRetry || wait > LONGEST_PAUSE_MS) return response;
    } catch (error) {
      if (!mayRetry || request.signal.aborted || !(await isRepeatable(request))) throw error;
    }
    await pause(wait, request.signal);
  }
}
