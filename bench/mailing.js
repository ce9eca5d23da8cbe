import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { megabytesOf, whileSampling } from './support/memory.js';
import { CLI } from './support/product.js';
import { printTable } from './support/report.js';
import { openServedShop } from './support/served-shop.js';

export const summary = 'the time and memory of an audience, and of mailings beside `recommend` for the same users';

const LARGEST = 100_000;

/** The memory is the command's own peak, without Postgres. */
async function measure({ env }, ...args) {
  const started = performance.now();
  const child = spawn(process.execPath, [CLI, ...args], { env, stdio: ['ignore', 'ignore', 'inherit'] });
  let megabytes = 0;
  const [status] = await whileSampling(once(child, 'exit'), () => {
    megabytes = Math.max(megabytes, megabytesOf(child.pid, 'VmHWM'));
  });
  if (status !== 0) throw new Error(`${args.join(' ')} failed: see its words above.`);
  return { seconds: (performance.now() - started) / 1000, 'peak, MB': megabytes };
}

export default async function run({ scale }) {
  const shop = await openServedShop(scale);
  const folder = mkdtempSync(join(tmpdir(), 'alsobought-'));
  const ids = async (table) =>
    (await shop.db.pool.query(`SELECT external_id FROM ${table} ORDER BY md5(external_id)`)).rows.map(
      (row) => row.external_id,
    );
  try {
    const [users, [item]] = [await ids('users'), await ids('items')];
    const rows = [{ command: 'audience', users: users.length, ...(await measure(shop, 'audience', '--item', item)) }];
    const most = Math.min(LARGEST, users.length);
    const [file, out] = ['recipients.csv', 'out.csv'].map((name) => join(folder, name));
    const flags = ['--placement', 'for-you', '--limit', '4', '--out', out];
    for (const count of [Math.round(most / 10), most]) {
      writeFileSync(file, ['user_id', ...users.slice(0, count), ''].join('\n'));
      rows.push({ command: 'mailing', users: count, ...(await measure(shop, 'mailing', file, ...flags)) });
      if (count < most)
        rows.push({
          command: 'recommend',
          users: count,
          ...(await measure(shop, 'recommend', '--users', file, ...flags)),
        });
    }
    console.log(`${shop.name}\n`);
    printTable(rows);
  } finally {
    rmSync(folder, { recursive: true });
    await shop.close();
  }
}
