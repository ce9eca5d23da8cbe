/** Shopify's GraphQL Admin API: its tokens, which expire, and its throttle, which counts each query's cost. */
import { z } from 'zod';
import { ShopError } from '../../domain.js';
import { listOf, maybe, parseExactly, readPayload } from '../payload.js';
import { pause, request, type Answer } from '../request.js';
import type { PlatformSettings } from '../../settings/platforms.js';
import { missingSetting } from '../source.js';

const API_VERSION = '2026-07';
const RENEW_EARLY_MS = 60_000;
const THROTTLED_ATTEMPTS = 20;

const grant = z.object({ access_token: z.string(), expires_in: z.number().default(Infinity) });

const reply = z.object({
  data: z.unknown().optional(),
  errors: listOf(z.object({ message: z.string(), extensions: maybe(z.object({ code: z.string() })) })),
  extensions: maybe(
    z.object({
      cost: z.object({
        requestedQueryCost: z.number(),
        throttleStatus: z.object({ currentlyAvailable: z.number(), restoreRate: z.number().positive() }),
      }),
    }),
  ),
});

/** The app may not read something that it has asked for. */
export class AccessDenied extends ShopError {}

export function refusalOf(code: string | null | undefined, message: string): ShopError {
  const isDenied = code === 'ACCESS_DENIED' || /access denied|not approved to|protected customer data/i.test(message);
  return new (isDenied ? AccessDenied : ShopError)('shop_refused', message);
}

export class AdminApi {
  readonly store: string;
  #token: { value: string; renewAt: number } | undefined;
  /** The address may be that of any server, whose words are not ours to show. */
  #isShopify: boolean;

  constructor(
    private readonly settings: PlatformSettings['shopify'],
    readonly signal: AbortSignal,
  ) {
    const { store, secret, clientId, token } = settings;
    if (!store) throw missingSetting('ALSOBOUGHT_SHOPIFY_STORE', "the store's domain, such as my-store.myshopify.com");
    if (!secret) throw missingSetting('ALSOBOUGHT_SHOPIFY_SECRET', "the app's client secret");
    if (!clientId && !token) throw missingSetting('ALSOBOUGHT_SHOPIFY_CLIENT_ID', "the app's client id");
    this.store = store;
    this.#isShopify = new URL(store).hostname.endsWith('.myshopify.com');
  }

  async query<T>(schema: z.ZodType<T>, query: string, variables: object = {}): Promise<T> {
    const body = JSON.stringify({ query, variables });
    for (let attempt = 1; ; attempt++) {
      const { data, errors, extensions } = readPayload(reply, parseExactly(await this.#post(body)));
      if (errors.length === 0) {
        const answer = readPayload(schema, data);
        this.#isShopify = true;
        return answer;
      }
      if (attempt === THROTTLED_ATTEMPTS || !errors.some((error) => error.extensions?.code === 'THROTTLED')) {
        const words = this.#isShopify ? errors[0].message : 'check ALSOBOUGHT_SHOPIFY_STORE.';
        throw refusalOf(errors[0].extensions?.code, `Shopify refused a query: ${words}`);
      }
      const { requestedQueryCost: cost, throttleStatus: bucket } = extensions?.cost ?? {};
      const seconds = cost && bucket ? Math.max(cost - bucket.currentlyAvailable, 1) / bucket.restoreRate : 1;
      await pause(seconds * 1000, this.signal);
    }
  }

  async #post(body: string): Promise<string> {
    const send = async (): Promise<Answer> => {
      const headers = { 'content-type': 'application/json', 'x-shopify-access-token': await this.#accessToken() };
      const url = new URL(`/admin/api/${API_VERSION}/graphql.json`, this.store);
      return request(() => [url, { method: 'POST', headers, body }], this.signal);
    };
    let answer = await send();
    // A token may be withdrawn before its time.
    if (answer.status === 401 && this.#token) {
      this.#token = undefined;
      answer = await send();
    }
    if (answer.status !== 200) throw this.#refusal(answer);
    return answer.body;
  }

  async #accessToken(): Promise<string> {
    const { clientId, secret = '', token = '' } = this.settings;
    if (!clientId) return token;
    if (this.#token && Date.now() < this.#token.renewAt) return this.#token.value;
    const body = new URLSearchParams({ grant_type: 'client_credentials', client_id: clientId, client_secret: secret });
    const url = new URL('/admin/oauth/access_token', this.store);
    const answer = await request(() => [url, { method: 'POST', body }], this.signal);
    if (answer.status !== 200) throw this.#refusal(answer);
    const { access_token: value, expires_in: seconds } = readPayload(grant, parseExactly(answer.body));
    this.#token = { value, renewAt: Date.now() + seconds * 1000 - RENEW_EARLY_MS };
    return value;
  }

  #refusal({ status }: Answer): ShopError {
    const credentials = this.settings.clientId
      ? 'ALSOBOUGHT_SHOPIFY_CLIENT_ID and ALSOBOUGHT_SHOPIFY_SECRET'
      : 'ALSOBOUGHT_SHOPIFY_TOKEN';
    const remedy = [400, 401, 403].includes(status)
      ? `Check ${credentials}, and that the app is installed in this store.`
      : 'Check that ALSOBOUGHT_SHOPIFY_STORE is the myshopify.com domain of a store that is open.';
    return new ShopError('shop_refused', `${this.store} answered with ${status}. ${remedy}`);
  }
}
