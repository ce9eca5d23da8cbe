import supertest from 'supertest';
import { readServerSettings, type ServerSettings } from '../../src/service/settings.js';
import { startServer, type RunningServer } from '../../src/http/server.js';
import { createTestDatabase, type TestDatabase } from './database.js';
import { QUICK_TRAINING, train } from './training.js';

export const ADMIN_KEY = 'admin-key-of-the-tests';
export const STOREFRONT_KEY = 'storefront-key-of-the-tests';

export type Caller = ReturnType<typeof supertest.agent>;

export interface TestServer extends RunningServer {
  db: TestDatabase;
  admin: Caller;
  storefront: Caller;
  /** Requests with this key, or with none. */
  as(key?: string): Caller;
  /** The lines logged so far. */
  log: string[];
  /** Trains quickly, and serves the result. Gives its version. */
  train(...settings: [Parameters<typeof train>[1]?]): Promise<number>;
}

/** A server in this process, on a loopback port. Without `db` it makes an empty database, which `close` drops. */
export async function startTestServer({
  db: given,
  ...settings
}: Partial<ServerSettings> & { db?: TestDatabase } = {}): Promise<TestServer> {
  const db = given ?? (await createTestDatabase());
  const log: string[] = [];
  const server = await startServer(
    db,
    {
      ...readServerSettings(settings.env ?? {}),
      port: 0,
      adminKey: ADMIN_KEY,
      storefrontKey: STOREFRONT_KEY,
      schedule: 'off',
      training: QUICK_TRAINING,
      // A test's own work, and its neighbours', stall this process.
      maxLagMs: 600_000,
      ...settings,
    },
    { write: (line) => log.push(line) },
  );
  const as = (key?: string): Caller => supertest.agent(server.url).set(key ? { authorization: `Bearer ${key}` } : {});
  return {
    ...server,
    db,
    log,
    as,
    admin: as(ADMIN_KEY),
    storefront: as(STOREFRONT_KEY),
    async train(training) {
      const { status, reason, version } = await train(db, training);
      if (status !== 'succeeded' || version === null) throw new Error(`The training ended as ${status}: ${reason}`);
      await server.service.model.refresh();
      return version;
    },
    async close() {
      await server.close();
      if (!given) await db.close();
    },
  };
}
