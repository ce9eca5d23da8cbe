// An alsobought server for the shop, with its own data folder.
import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { answers, freePort, startService, stopService, until } from './site.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const secret = () => randomBytes(24).toString('hex');

/** What an operator sets who connects without a pairing code. */
export const settingsFor = (shop, { key, secret: consumerSecret }) => ({
  ALSOBOUGHT_ADMIN_KEY: secret(),
  ALSOBOUGHT_SCHEDULE: 'off',
  ALSOBOUGHT_SHOP_URL: shop.url,
  ALSOBOUGHT_SHOPPER_SECRET: secret(),
  ALSOBOUGHT_WOOCOMMERCE_SECRET: secret(),
  ALSOBOUGHT_WOOCOMMERCE_CONSUMER_KEY: key,
  ALSOBOUGHT_WOOCOMMERCE_CONSUMER_SECRET: consumerSecret,
});

export async function startAlsobought(folder, settings = {}) {
  const port = await freePort();
  const env = {
    PATH: process.env.PATH,
    PORT: port,
    ALSOBOUGHT_DATA_DIR: join(folder, `data-${port}`),
    ...settings,
  };
  const url = `http://127.0.0.1:${env.PORT}`;
  const headers = { authorization: `Bearer ${env.ALSOBOUGHT_ADMIN_KEY}` };
  const log = join(folder, `alsobought-${port}.log`);
  let child;
  const server = {
    url,
    log,
    adminKey: env.ALSOBOUGHT_ADMIN_KEY,
    shopperSecret: env.ALSOBOUGHT_SHOPPER_SECRET,
    get: async (path) => (await fetch(`${url}/v1/${path}`, { headers })).json(),
    send: (method, path, body) =>
      fetch(`${url}/v1/${path}`, {
        method,
        headers: { ...headers, ...(body && { 'content-type': 'application/json' }) },
        body: JSON.stringify(body),
      }),
    command: async (...args) =>
      JSON.parse((await promisify(execFile)(process.execPath, [MAIN, ...args, '--json'], { env })).stdout),
    async start() {
      child = startService(log, process.execPath, [MAIN, 'serve'], env);
      await until('alsobought', () => answers(`${url}/readyz`));
    },
    stop: () => stopService(child),
  };
  await server.start();
  return server;
}
