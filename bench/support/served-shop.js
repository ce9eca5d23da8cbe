import { execFile, fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { activeVersion, CLI, openDatabase, reachDatabase } from './product.js';
import { progress } from './report.js';
import { workload } from './workload.js';

/** Goes through all of `values` in a scattered order before any comes again, so that no cache of replies can help. */
export function cycle(values) {
  const PRIME = 15_485_863;
  let at = 0;
  return () => values[(at = (at + PRIME) % values.length)];
}

/** The workload, imported and trained with the default settings, in a data folder that is kept under .cache. */
export async function openServedShop(scale) {
  const { name, itemsFile, reviewsFile } = workload(scale);
  const dataDir = resolve(`.cache/bench/served-${scale}`);
  const shop = await openShopIn(dataDir);
  if ((await activeVersion(shop.db)) === null) {
    progress(`importing and training ${name} in ${dataDir}`);
    await shop.run('import', itemsFile, reviewsFile);
    await shop.run('train');
    await shop.db.pool.query('VACUUM ANALYZE');
  }
  await warmUp(shop.db);
  return { name, ...shop };
}

/** Read from disk, a history would hold up a bare route far more than it does a list, and so flatter the list. */
async function warmUp({ pool }) {
  await pool.query('CREATE EXTENSION IF NOT EXISTS pg_prewarm');
  await pool.query(
    `SELECT pg_prewarm(name) FROM unnest('{reviews_pkey, reviews_newest, users, users_external_id_key}'::text[]) name`,
  );
}

/** A data folder's database, with a way to run commands and to start servers on it. */
export async function openShopIn(dataDir, { migrated = true } = {}) {
  const key = randomBytes(16).toString('hex');
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(ALSOBOUGHT_|DATABASE_URL$)/.test(name))),
    ALSOBOUGHT_DATA_DIR: dataDir,
    ALSOBOUGHT_ADMIN_KEY: key,
    ALSOBOUGHT_STOREFRONT_KEY: randomBytes(16).toString('hex'),
    ALSOBOUGHT_SCHEDULE: 'off',
    ALSOBOUGHT_LOG_LEVEL: 'warn',
    HOST: '127.0.0.1',
    PORT: '0',
  };
  const db = await (migrated ? openDatabase : reachDatabase)({ dataDir });
  const runWith = (script, ...args) => promisify(execFile)(process.execPath, [script, ...args], { env });
  const run = (...args) => runWith(CLI, ...args);
  const servers = [];

  async function start(script, ...args) {
    const execArgv = [`--import=${resolve('bench/support/probe.js')}`];
    const child = fork(script, args, { env, execArgv, stdio: ['ignore', 'pipe', 'inherit', 'ipc'] });
    const ended = once(child, 'exit');
    const stop = () => (child.kill(), ended);
    servers.push(stop);
    for await (const line of createInterface({ input: child.stdout })) {
      const [, url] = /^Listening on (\S+)/.exec(line) ?? [];
      if (!url) continue;
      const call = (path, method = 'GET', body = undefined) =>
        fetch(url + path, {
          method,
          headers: { authorization: `Bearer ${key}`, 'content-type': 'application/json' },
          body: JSON.stringify(body),
        });
      const usage = async () => (child.send('usage'), (await once(child, 'message'))[0]);
      return { port: Number(new URL(url).port), pid: child.pid, key, call, usage, stop };
    }
    throw new Error(`${script} ended before it listened: see its words above.`);
  }

  return {
    db,
    env,
    run,
    runWith,
    start,
    close: () => Promise.all(servers.map((stop) => stop())).then(() => db.close()),
  };
}
