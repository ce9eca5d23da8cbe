// An alsobought server for the shop, with its own data folder.
import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { answers, freePort, startService, stopService, until } from './site.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const secret = () => randomBytes(24).toString('hex');

export async function startAlsobought(folder, shop, { key, secret: consumerSecret }) {
  const env = {
    ...{ PATH: process.env.PATH, PORT: await freePort(), ALSOBOUGHT_DATA_DIR: join(folder, 'data') },
    ...{ ALSOBOUGHT_ADMIN_KEY: secret(), ALSOBOUGHT_SHOPPER_SECRET: secret(), ALSOBOUGHT_SCHEDULE: 'off' },
    ...{ ALSOBOUGHT_SHOP_URL: shop.url, ALSOBOUGHT_WOOCOMMERCE_SECRET: secret() },
    ...{ ALSOBOUGHT_WOOCOMMERCE_CONSUMER_KEY: key, ALSOBOUGHT_WOOCOMMERCE_CONSUMER_SECRET: consumerSecret },
  };
  const url = `http://127.0.0.1:${env.PORT}`;
  const headers = { authorization: `Bearer ${env.ALSOBOUGHT_ADMIN_KEY}` };
  let child;
  const server = {
    url,
    shopperSecret: env.ALSOBOUGHT_SHOPPER_SECRET,
    get: async (path) => (await fetch(`${url}/v1/${path}`, { headers })).json(),
    command: async (...args) =>
      JSON.parse((await promisify(execFile)(process.execPath, [MAIN, ...args, '--json'], { env })).stdout),
    async start() {
      child = startService(join(folder, 'alsobought.log'), process.execPath, [MAIN, 'serve'], env);
      await until('alsobought', () => answers(`${url}/readyz`));
    },
    stop: () => stopService(child),
  };
  await server.start();
  return server;
}
