import { spawn } from 'node:child_process';
import { open, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chooseAccount, nameFromInside, type Account } from './account.js';
import { findBinaries } from './binaries.js';
import { prepareCluster, startFailure } from './cluster.js';
import { serverArguments } from './configuration.js';
import { tryConnect } from './election.js';
import { CLUSTER_FOLDER, LOG_FILE, SOCKET_FILE } from './layout.js';

const PID_FILE = 'postmaster.pid';
const MAX_LOG_BYTES = 10_000_000;

export interface Postgres {
  exited: Promise<unknown>;
  stop(): Promise<void>;
}

/** Starts the folder's Postgres, or adopts one that outlived its supervisor. Only the elected supervisor may call it. */
export async function startPostgres(dataDir: string): Promise<Postgres> {
  const cluster = join(dataDir, CLUSTER_FOLDER);
  const adopted = await adopt(cluster);
  if (adopted) return adopted;

  const account = chooseAccount(cluster);
  const binaries = await findBinaries(account);
  try {
    await prepareCluster(cluster, binaries, account);
    const postgres = await launch(join(binaries.folder, 'postgres'), cluster, join(dataDir, LOG_FILE), account);
    return { exited: postgres.exited, stop: () => postgres.stop().finally(() => binaries.dispose()) };
  } catch (error) {
    await binaries.dispose();
    throw error;
  }
}

async function launch(
  program: string,
  cluster: string,
  logPath: string,
  account: Account,
  retries = 40,
): Promise<Postgres> {
  // Nothing listens, so these are stale. Postgres would believe them if another process now has the number in them.
  // It still refuses to start, by its shared memory, while any process of an earlier server is alive.
  for (const name of [PID_FILE, `${SOCKET_FILE}.lock`]) await rm(join(cluster, name), { force: true });
  const log = await open(logPath, 'a', 0o600);
  if ((await log.stat()).size > MAX_LOG_BYTES) await log.truncate();
  const logStart = (await log.stat()).size;
  const child = spawn(program, ['-D', nameFromInside(cluster, account), ...serverArguments()], {
    ...account,
    cwd: cluster,
    env: { LC_ALL: 'C' },
    stdio: ['ignore', log.fd, log.fd],
  });
  let running = true;
  const exited = new Promise((done) => child.once('exit', done).once('error', done)).then(() => (running = false));
  await log.close();

  while (running) {
    if ((await readPidFile(cluster))?.ready) {
      // SIGINT is Postgres's "fast" shutdown: it ends open sessions and writes a checkpoint.
      return { exited, stop: async () => void (child.kill('SIGINT'), await exited) };
    }
    await sleep(10);
  }
  const output = (await readFile(logPath)).subarray(logStart).toString();
  // The sessions of a server that was killed take a moment to notice.
  if (retries === 0 || !output.includes('pre-existing shared memory block')) throw startFailure(cluster, output);
  await sleep(500);
  return launch(program, cluster, logPath, account, retries - 1);
}

async function adopt(cluster: string): Promise<Postgres | null> {
  for (;;) {
    const state = await readPidFile(cluster);
    if (!state || !(await isListening())) return null;
    if (state.ready) {
      const exited = (async () => {
        while (await isListening()) await sleep(500);
      })();
      const stop = async () => {
        if (await isListening()) process.kill(state.pid, 'SIGINT');
        await exited;
      };
      return { exited, stop };
    }
    await sleep(50);
  }
}

async function isListening(): Promise<boolean> {
  // The supervisor works in the data folder, so this path is short.
  const socket = await tryConnect(join(CLUSTER_FOLDER, SOCKET_FILE));
  socket?.destroy();
  return socket !== null;
}

/** Postgres keeps its process number on the file's first line, and its state on the eighth. */
async function readPidFile(cluster: string): Promise<{ pid: number; ready: boolean } | null> {
  const lines = (await readFile(join(cluster, PID_FILE), 'utf8').catch(() => '')).split('\n');
  const pid = Number(lines[0]);
  return pid > 0 ? { pid, ready: lines.at(7)?.trim() === 'ready' } : null;
}
