import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { ShopError } from '../../domain.js';
import { Client, type ConnectionConfig } from './client.js';

const TICK_MS = 250;
const GOODBYE_MS = 1000;
/** A login takes about ten turns of the event loop, and a busy process gets only one tick in each. */
const ANSWER_TICK_MS = 50;

/** Fails where `answer` takes longer than `ms`. Time is counted in ticks: a stall of our own process is not held against the server. */
export function answerWithin<T>(ms: number, answer: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    let ticks = ms / ANSWER_TICK_MS;
    const timer = setInterval(() => {
      if (--ticks > 0) return;
      clearInterval(timer);
      reject(silenceFor(ms / 1000));
    }, ANSWER_TICK_MS).unref();
    void answer.then(resolve, reject).finally(() => clearInterval(timer));
  });
}

const silenceFor = (seconds: number): ShopError =>
  new ShopError('database_unavailable', `Postgres gave no answer for ${seconds} s.`);

/**
 * Fails the pool's queries when Postgres stops answering. A time limit on queries cannot tell a dead server from a long
 * import, so while a connection stays busy this asks on another one whether the server is there at all.
 * Returns a function to call once the pool has ended.
 */
export function watchPool(pool: pg.Pool, connection: ConnectionConfig, patienceSeconds: number): () => void {
  const patience = (patienceSeconds * 1000) / TICK_MS;
  const open = new Set<pg.PoolClient>();
  const busyFor = new Map<pg.PoolClient, number>();
  pool.on('connect', (client) => open.add(client));
  pool.on('remove', (client) => open.delete(client));
  pool.on('acquire', (client) => busyFor.set(client, 0));
  pool.on('release', (_error, client) => busyFor.delete(client));

  let probe: pg.Client | undefined;
  let stopped = false;

  async function serverAnswers(ms: number): Promise<boolean> {
    // Without the setup, for which a busy pooler would make it wait.
    const client = (probe = new Client({ ...connection, setup: [] }));
    try {
      await answerWithin(ms, client.connect());
      void client.end();
      return true;
    } catch (error) {
      client.connection.stream.destroy();
      // A refusal, such as "too many clients", is an answer too.
      return error instanceof pg.DatabaseError;
    }
  }

  async function watch(): Promise<void> {
    while (!stopped) {
      await sleep(TICK_MS, undefined, { ref: false });
      for (const [client, ticks] of busyFor) busyFor.set(client, ticks + 1);
      const suspects = [...busyFor].filter(([, ticks]) => ticks >= patience / 4).map(([client]) => client);
      if (suspects.length === 0 || stopped) continue;
      const alive = await serverAnswers(patienceSeconds * 750);
      const stillWaiting = suspects.some((client) => (busyFor.get(client) ?? 0) > 0);
      for (const client of busyFor.keys()) busyFor.set(client, 0);
      if (alive || !stillWaiting) continue;
      const silence = silenceFor(patienceSeconds);
      for (const client of open) client.connection.stream.destroy(silence);
    }
  }

  void watch();
  return () => {
    stopped = true;
    probe?.connection.stream.destroy();
    // `pg` waits for the server's goodbye without a limit, and the open socket would keep this process alive.
    setTimeout(() => open.forEach((client) => client.connection.stream.destroy()), GOODBYE_MS).unref();
  };
}
