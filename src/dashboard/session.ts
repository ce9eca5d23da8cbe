/** Who is signed in: an account, by its cookie; or an admin key, which is kept for this tab only and travels in no address. */
import { createClient, unwrap, type Client, type ClientOptions, type Schemas } from '../client/index.js';
import { remembered, SharedValue } from './shared-value.js';

const storedKey = remembered('sessionStorage', 'alsobought.key');
const KEY_REFUSALS: Partial<Record<number, string>> = {
  401: 'That key is unknown, or has been revoked.',
  403: 'That is not an admin key.',
};

/** The server's address, with the prefix of any proxy before it. */
export const BASE_URL = new URL('..', location.href).href.replace(/\/$/, '');

interface Session {
  key?: string;
  account?: Schemas['Account'] | null;
  /** From the link that the server printed for its first owner. */
  setupCode?: string;
  refusal?: string;
}

export const session = new SharedValue<Session>({ key: storedKey.read() ?? undefined });

export const isOwner = (): boolean => session.value.account?.role !== 'editor';

export function signInByKey(key: string): void {
  if (!/^[!-~]+$/.test(key)) return forget('A key has no spaces, and only plain letters, digits and signs.');
  storedKey.write(key);
  session.set({ key });
}

function forget(refusal?: string): void {
  storedKey.write(null);
  session.set({ refusal });
}

/** It ends the cookie's session too, or the next page would be signed in again. */
export async function signOut(): Promise<void> {
  // The key is gone even if the page is left, or the server does not answer.
  storedKey.write(null);
  await unwrap(api().DELETE('/v1/session'));
  forget();
}

/** Reads a link that ends in `#key=…` or `#setup=…`, and takes that out of the address bar and the Back button's list. */
export function takeSecretFromAddress(): void {
  if (!/^#(?:key|setup)=/.test(location.hash)) return;
  const given = new URLSearchParams(location.hash.slice(1).replaceAll('+', '%2B'));
  history.replaceState(null, '', '#/overview');
  if (given.has('key')) signInByKey(given.get('key') ?? '');
  else session.set({ setupCode: given.get('setup') ?? '' });
}

/** The typed client, as whoever is signed in. A refusal of the key or the cookie ends the session. */
export function api(options: Partial<ClientOptions> = {}): Client {
  const { key, account } = session.value;
  const client = createClient({ baseUrl: BASE_URL, key: key ?? '', timeoutMs: 60_000, retries: 1, ...options });
  client.use({
    onRequest({ request }) {
      if (!key) request.headers.delete('authorization');
      // No list that the dashboard asks for was seen by a shopper.
      request.headers.set('X-Preview', 'true');
    },
    onResponse({ response: { status } }) {
      if (key && session.value.key === key && KEY_REFUSALS[status]) forget(KEY_REFUSALS[status]);
      if (account && session.value.account === account && status === 401) forget('You have been signed out.');
    },
  });
  return client;
}
