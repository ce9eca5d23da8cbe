/** WooCommerce's REST API. */
import { createHmac, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { ShopError } from '../../domain.js';
import { id, parseExactly, readPayload } from '../payload.js';
import { request, type Answer } from '../request.js';
import { isPrivateEnough, type PlatformSettings } from '../../settings/platforms.js';
import { missingSetting } from '../source.js';

const PAGE = 100;
/** Pages are counted from the start, so a deletion moves rows to a page that has been read. They overlap by this much. */
const OVERLAP = 5;
/** In a row. Past that, the shop's total is wrong. */
const MOST_EMPTY_PAGES = 100;

export type Query = Record<string, string>;

export interface Page {
  rows: unknown[];
  fraction: number | null;
  /** The offset of the next page. */
  place: number;
  /** A time just before the rows were read. */
  readAt: number;
}

const identified = z.object({ id });
/** Only WooCommerce's own code is passed on. The address may be that of any server, whose answer is not ours to show. */
const fault = z.object({ code: z.string().regex(/^(?:woocommerce_)?rest_[a-z_]{1,60}$/) });

const encode = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

export class RestApi {
  readonly shopUrl: string;
  readonly #key: string;
  readonly #secret: string;
  /** WooCommerce takes a password only over HTTPS, and some hosts drop its header. A signed address works in both cases. */
  #signing: boolean;

  constructor(
    { shopUrl, woocommerce: { consumerKey, consumerSecret } }: PlatformSettings,
    private readonly signal: AbortSignal,
  ) {
    if (!shopUrl || !isPrivateEnough(shopUrl)) {
      throw new ShopError(
        'bad_setting',
        "Set ALSOBOUGHT_SHOP_URL to the shop's HTTPS address, such as https://shop.example.",
      );
    }
    const source = 'from WooCommerce > Settings > Advanced > REST API';
    if (!consumerKey) throw missingSetting('ALSOBOUGHT_WOOCOMMERCE_CONSUMER_KEY', `a consumer key ${source}`);
    if (!consumerSecret)
      throw missingSetting('ALSOBOUGHT_WOOCOMMERCE_CONSUMER_SECRET', `its consumer secret ${source}`);
    [this.shopUrl, this.#key, this.#secret] = [shopUrl, consumerKey, consumerSecret];
    this.#signing = shopUrl.startsWith('http:');
  }

  async write(path: string, body: object): Promise<void> {
    this.#read(await this.#send('POST', path, {}, JSON.stringify(body)), path);
  }

  /** What is not there counts as removed. */
  async remove(path: string): Promise<void> {
    const answer = await this.#send('DELETE', path, { force: 'true' });
    if (answer.status >= 300 && answer.status !== 404) this.#read(answer, path);
  }

  /** Whether this version of WooCommerce has the route. */
  async has(path: string): Promise<boolean> {
    return (await this.#send('GET', path, { per_page: '1', _fields: 'id' })).status !== 404;
  }

  /** In the order of their ids, so that new rows come last. */
  async *pages(path: string, query: Query = {}, from = 0): AsyncGenerator<Page> {
    // The list of webhooks ignores `offset`.
    const isNumbered = path === 'webhooks';
    let [previous, emptyPages] = ['', 0];
    for (let offset = from; ; offset += isNumbered ? PAGE : PAGE - OVERLAP) {
      const readAt = Date.now();
      const start: Query = isNumbered ? { page: String(offset / PAGE + 1) } : { offset: String(offset) };
      const paging = { orderby: 'id', order: 'asc', per_page: String(PAGE), ...start };
      const answer = await this.#send('GET', path, { ...query, ...paging });
      const rows = readPayload(z.array(z.unknown()), this.#read(answer, path));
      const ids = rows.map((row) => identified.safeParse(row).data?.id).join();
      if (rows.length > 0 && ids === previous) {
        const remedy = 'A cache or a plug-in must be ignoring the query. Exempt /wp-json from it.';
        throw new ShopError('shop_refused', `${this.shopUrl} gives the same page of /wc/v3/${path} again. ${remedy}`);
      }
      previous = ids;
      const total = Number(answer.headers.get('x-wp-total')) || 0;
      const end = offset + rows.length;
      yield { rows, fraction: total > 0 ? Math.min(end / total, 1) : null, place: Math.max(end - OVERLAP, 0), readAt };
      // A plug-in may hide rows from a page that is not the last.
      if (rows.length < PAGE && offset + PAGE >= total) return;
      emptyPages = rows.length === 0 ? emptyPages + 1 : 0;
      if (emptyPages === MOST_EMPTY_PAGES) return;
    }
  }

  async all<T>(row: z.ZodType<T>, path: string, query?: Query): Promise<T[]> {
    const found: T[] = [];
    for await (const { rows } of this.pages(path, query)) found.push(...readPayload(z.array(row), rows));
    return found;
  }

  async #send(method: string, path: string, query: Query, body?: string): Promise<Answer> {
    const build = (): [URL, RequestInit] => {
      const url = new URL(`${this.shopUrl}/wp-json/wc/v3/${path}`);
      url.search = new URLSearchParams(this.#signing ? this.#signed(method, url.href, query) : query).toString();
      const headers = new Headers({ accept: 'application/json', 'user-agent': 'alsobought' });
      if (body) headers.set('content-type', 'application/json');
      if (!this.#signing) headers.set('authorization', `Basic ${btoa(`${this.#key}:${this.#secret}`)}`);
      return [url, { method, headers, body }];
    };
    const answer = await request(build, this.signal);
    if (answer.status !== 401 || this.#signing) return answer;
    this.#signing = true;
    const signed = await request(build, this.signal);
    return signed.status === 401 ? answer : signed;
  }

  /** One-legged OAuth 1.0a (RFC 5849, section 3.4). */
  #signed(method: string, address: string, query: Query): Query {
    const all = {
      ...query,
      oauth_consumer_key: this.#key,
      oauth_nonce: randomBytes(16).toString('hex'),
      oauth_signature_method: 'HMAC-SHA256',
      oauth_timestamp: String(Math.floor(Date.now() / 1000)),
    };
    const pairs = Object.entries(all)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map((pair) => pair.map(encode).join('='));
    const base = [method, address, pairs.join('&')].map(encode).join('&');
    return { ...all, oauth_signature: createHmac('sha256', `${this.#secret}&`).update(base).digest('base64') };
  }

  #read({ status, headers, body }: Answer, path: string): unknown {
    let json: unknown;
    try {
      json = parseExactly(body);
      if (status < 300) return json;
    } catch {
      // A page, such as a firewall's, has no message to pass on.
    }
    const elsewhere = URL.parse(headers.get('location') ?? '')?.origin;
    const remedy = elsewhere
      ? `It sends requests on to ${elsewhere}. Set ALSOBOUGHT_SHOP_URL to the shop's own address.`
      : status === 401
        ? 'Check ALSOBOUGHT_WOOCOMMERCE_CONSUMER_KEY and its secret. The key must be Read/Write, and of a shop manager.'
        : 'Check that WooCommerce is active, that the permalinks are not Plain, and that no firewall blocks /wp-json.';
    const said = fault.safeParse(json).data?.code;
    const answered = `${status}${said ? ` (${said})` : json === undefined ? ' and no JSON' : ''}`;
    throw new ShopError('shop_refused', `${this.shopUrl} answered /wc/v3/${path} with ${answered}. ${remedy}`);
  }
}
