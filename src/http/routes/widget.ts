import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { builtFile } from '../../built.js';
import { readUsualCurrency } from '../../store/merchandising/revenue.js';
import type { App } from '../app-type.js';
import type { Service } from '../../service/service.js';

/** How long a server keeps the shop's currency. While there is none it asks again sooner, and waits twice as long each time. */
const KEEP_MS = 600_000;
const FIRST_RETRY_MS = 1000;

export function widgetRoutes(app: App, service: Service): void {
  const code = readFileSync(builtFile('widget/widget.js'), 'utf8');
  const scriptFor = (currency: string | null): { currency: string | null; plain: string; gzipped: Buffer } => {
    const plain = `(SHOP_CURRENCY=>{${code}})(${JSON.stringify(currency)});\n`;
    return { currency, plain, gzipped: gzipSync(plain) };
  };
  let script = scriptFor(null);
  let renewAt = 0;
  let retryMs = FIRST_RETRY_MS;

  async function renew(): Promise<void> {
    renewAt = Date.now() + retryMs;
    retryMs = Math.min(2 * retryMs, KEEP_MS);
    const currency = await readUsualCurrency(service.reads);
    if (currency !== script.currency) script = scriptFor(currency);
    if (currency) renewAt = Date.now() + KEEP_MS;
  }

  app.get('/widget.js', { config: { access: 'anyone' } }, async (request, reply) => {
    // Without the database, the script goes out with the currency that it had.
    if (Date.now() >= renewAt) await renew().catch(() => undefined);
    const isGzipped = request.headers['accept-encoding']?.includes('gzip');
    if (isGzipped) reply.header('content-encoding', 'gzip');
    return reply
      .headers({
        'content-type': 'text/javascript; charset=utf-8',
        'cache-control': 'public, max-age=3600, stale-while-revalidate=86400',
        'access-control-allow-origin': '*',
        'cross-origin-resource-policy': 'cross-origin',
        vary: 'accept-encoding',
      })
      .send(isGzipped ? script.gzipped : script.plain);
  });
}
