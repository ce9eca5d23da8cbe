import { execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { CLI, openDatabase } from './product.js';

const SHARED = resolve(import.meta.dirname, '../../../shared');
export const SCORER = join(SHARED, 'tools/score.mjs');
const REPLAY = join(SHARED, 'tools/replay.mjs');

const ITEMS = {
  beauty: 'beauty/items.jsonl.gz',
  'toys/by-time': 'toys/items.jsonl.gz',
  'toys/random': 'toys/items.jsonl.gz',
  movielens: 'movielens/movies.csv.gz',
  retail: 'retail/items.jsonl.gz',
  ...Object.fromEntries(
    ['gifts', 'games', 'electronics'].map((name) => [`young/${name}`, `young/${name}/items.jsonl.gz`]),
  ),
};

/**
 * A shop in a folder of its own that holds a split's training rows and items, driven by the commands with their
 * default settings. Of the test rows, the product sees only the pairs for which `predict` is asked. `csv` takes
 * the place of the training rows; with an empty one, the shop has its items alone.
 */
export async function withSplitShop(split, work, { csv } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'alsobought-'));
  const data = join(SHARED, 'data', split);
  const inherited = Object.entries(process.env).filter(([name]) => !/^(ALSOBOUGHT_|DATABASE_URL$)/.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    ALSOBOUGHT_DATA_DIR: join(folder, 'data'),
    ALSOBOUGHT_TRAINING_NICE: '0',
  };
  const node = async (...args) => (await promisify(execFile)(process.execPath, args, { env, cwd: folder })).stdout;
  const score = async (...command) => {
    await node(CLI, ...command, '--out', 'scored.csv');
    return JSON.parse(await node(SCORER, data, 'scored.csv'));
  };
  /** Serves the shop, and scores each task's cases over HTTP. `more` may ask the server for other figures. */
  const replay = async (tasks, more = async () => ({})) => {
    const key = randomBytes(16).toString('hex');
    const serving = {
      ...env,
      ALSOBOUGHT_ADMIN_KEY: key,
      ALSOBOUGHT_SCHEDULE: 'off',
      ALSOBOUGHT_LOG_LEVEL: 'warn',
      HOST: '127.0.0.1',
      PORT: '0',
    };
    const server = spawn(process.execPath, [CLI, 'serve'], {
      env: serving,
      cwd: folder,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const ended = once(server, 'exit');
    try {
      for await (const line of createInterface({ input: server.stdout })) {
        const [, url] = /^Listening on (\S+)/.exec(line) ?? [];
        if (!url) continue;
        const scores = await more((path) =>
          fetch(url + path, { headers: { authorization: `Bearer ${key}` } }).then((reply) => reply.json()),
        );
        for (const task of tasks)
          scores[task] = JSON.parse(await node(REPLAY, url, key, join(data, `${task}.jsonl.gz`))).ndcg;
        return scores;
      }
      throw new Error('The server ended before it listened: see its words above.');
    } finally {
      server.kill();
      await ended;
    }
  };
  // Held open, so that Postgres does not stop and start between commands.
  const db = await openDatabase({ dataDir: env.ALSOBOUGHT_DATA_DIR });
  try {
    if (csv) writeFileSync(join(folder, 'train.csv'), csv);
    await node(
      CLI,
      'import',
      ...(csv === undefined ? [join(data, 'train.csv.gz')] : csv ? ['train.csv'] : []),
      ...(ITEMS[split] ? [join(SHARED, 'data', ITEMS[split])] : []),
    );
    return await work({
      db,
      env,
      train: async (...flags) => JSON.parse(await node(CLI, 'train', '--json', ...flags)),
      scoreLists: (...flags) => score('recommend', '--all', ...flags),
      /** Of the lists that were last scored, place by place. */
      listedItems: () =>
        readFileSync(join(folder, 'scored.csv'), 'utf8')
          .trim()
          .split('\n')
          .slice(1)
          .map((line) => line.split(',')[2]),
      replay,
      scorePredictions: () => score('predict', join(data, 'test.csv.gz')),
    });
  } finally {
    await db.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
