import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { listenFault, startServer } from '../../http/server.js';
import type { ServerSettings } from '../../service/settings.js';
import type { Database } from '../../store/connection/database.js';
import { activeVersion } from '../../store/models/models.js';
import { userIdOf } from '../../synthetic/shop.js';
import { formatTable, printResult } from '../output.js';
import { linkItems, storefrontRoutes } from './storefront.js';

/** Fails now, and not after the training, if the server will be unable to listen. */
export async function requireFreePort(settings: ServerSettings): Promise<void> {
  const probe = createServer((socket) => socket.destroy()).listen(settings.port, settings.host);
  await once(probe, 'listening').catch((error: unknown) => {
    throw listenFault(error, settings);
  });
  await once(probe.close(), 'close');
}

/** Makes the shop if this is its first run, then serves it until `signal` aborts. */
export async function serveDemo(
  db: Database,
  dataDir: string,
  settings: ServerSettings,
  signal: AbortSignal,
): Promise<void> {
  if ((await activeVersion(db)) === null) {
    const { fillShop } = await import('./fill-shop.js');
    await fillShop(db, join(dataDir, 'files'), settings.training, signal);
  }
  const adminKey = settings.adminKey ?? (await lastingKey(dataDir, 'admin'));
  const storefrontKey = settings.storefrontKey ?? (await lastingKey(dataDir, 'storefront'));
  const shopperSecret = settings.shopperSecret ?? (await lastingKey(dataDir, 'shopper'));
  const demo = { publicKey: await lastingKey(dataDir, 'public'), origins: new Array<string>() };
  const server = await startServer(
    db,
    { ...settings, adminKey, storefrontKey, shopperSecret, demo },
    undefined,
    (app, service) => storefrontRoutes(app, service, demo.publicKey, shopperSecret),
  );
  try {
    demo.origins.push(server.url, server.url.replace('127.0.0.1', 'localhost'));
    await Promise.all([server.service.keys.refresh(), linkItems(server.service, server.url)]);
    printResult({ url: server.url, adminKey, storefrontKey, dataDir }, {}, welcome);
    if (!signal.aborted) await once(signal, 'abort');
  } finally {
    await server.close();
  }
}

/** Unlike a real shop's, the demo's keys are shown at every start, so they are kept in a private file. */
async function lastingKey(dataDir: string, role: string): Promise<string> {
  const file = join(dataDir, `${role}.key`);
  const key = (await readFile(file, 'utf8').catch(() => '')).trim() || `ab_${role}_${randomBytes(24).toString('hex')}`;
  await writeFile(file, `${key}\n`, { mode: 0o600 });
  return key;
}

function welcome(demo: { url: string; adminKey: string; storefrontKey: string; dataDir: string }): string {
  const { url, adminKey, storefrontKey, dataDir } = demo;
  const list = `${url}/v1/users/${userIdOf(0)}/recommendations?limit=5`;
  const table = formatTable([
    ['  Storefront', `${url}/shop/`],
    ['  Swagger UI', `${url}/docs`],
    // A browser sends the fragment to no server.
    ['  Dashboard', `${url}/dashboard/#key=${encodeURIComponent(adminKey)}`],
    ['  Admin key', adminKey],
    ['  Storefront key', storefrontKey],
  ]);
  return [
    `\nThe demo shop is being served.`,
    table,
    "Ask for a user's recommendations:",
    `  curl -H ${shellWord(`Authorization: Bearer ${storefrontKey}`)} ${shellWord(list)}`,
    `For other commands on this shop, set ALSOBOUGHT_DATA_DIR=${shellWord(dataDir)}. Delete that folder to start afresh.\nCtrl-C stops the demo.`,
  ].join('\n\n');
}

function shellWord(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}
