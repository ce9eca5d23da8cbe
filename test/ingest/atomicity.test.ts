import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { startCli, type RunningCli } from '../support/cli.js';
import { lines, repeated, saved } from './files.js';
import { NOTHING, useShop } from './shop.js';

const shop = useShop();
const FILE = lines('user,item,rating') + repeated(20_000, (at) => `u${at},i${at % 50},4`);
const WAITING = `FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'`;

it('stores nothing of a gzip file that is cut short, and keeps the file before it', async () => {
  const files = [saved('item_id,title\ncap,Cap\n'), saved(gzipSync(FILE).subarray(0, -1000), 'cut.gz')];
  await expect(shop.load(files)).rejects.toThrow('cut.gz: the gzip file is cut short');
  expect(await shop.counts()).toEqual({ ...NOTHING, items: 1 });
});

it.each<[string, (cli: RunningCli) => unknown, object]>([
  ['is killed', ({ child }) => child.kill('SIGKILL'), { status: null }],
  ['is interrupted', ({ child }) => child.kill('SIGINT'), { stderr: expect.stringMatching(/interrupted/i) }],
  [
    'loses its database',
    () => shop.rows(`SELECT pg_terminate_backend(pid) ${WAITING}`),
    { status: 1, stderr: expect.stringMatching(/database/i) },
  ],
])('leaves nothing where the command %s between storing the users and their reviews', async (_how, end, result) => {
  const holder = await shop.db.pool.connect();
  try {
    await holder.query('BEGIN; LOCK reviews IN SHARE MODE');
    const cli = startCli(['import', saved(FILE)], { env: { DATABASE_URL: shop.db.url } });
    await expect.poll(() => shop.rows(`SELECT pid ${WAITING}`)).toHaveLength(1);
    await end(cli);
    expect(await cli.finished).toMatchObject({ stdout: '', ...result });
    await expect.poll(() => shop.rows(`SELECT pid ${WAITING}`)).toHaveLength(0);
  } finally {
    holder.release(true);
  }
  expect(await shop.counts()).toEqual(NOTHING);
  expect(await shop.add('user,item,rating\nu0,i0,4\n')).toMatchObject({ imported: 1 });
});
