import supertest from 'supertest';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { setDue } from '../support/jobs.js';
import { listTrainings } from '../../src/store/models/trainings.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { holdTable } from '../support/training.js';
import { expectGroupGone, listProcesses, trainingProcessOf } from '../support/training-process.js';
import { type Server, Site } from './site.js';
import { ALL_SERVED, outcomesOf, Traffic } from './traffic.js';

it('starts three servers at once on an empty database, which show the first keys once', async () => {
  const db = await createTestDatabase({ migrated: false });
  const site = new Site(db.url);
  try {
    const servers = await Promise.all([1, 2, 3].map(() => site.serve({ ALSOBOUGHT_ADMIN_KEY: undefined })));
    const shown = servers.flatMap(({ cli }) => /^ +admin +(\S+)$/m.exec(cli.output.stdout)?.[1] ?? []);
    expect(shown).toHaveLength(1);
    for (const server of servers) {
      expect(await server.ask('GET /v1/admin/models', undefined, shown[0])).toMatchObject({ status: 200 });
    }
  } finally {
    await site.close();
    await db.close();
  }
});

describe('servers on one database', () => {
  let db: TestDatabase;
  let site: Site;
  let traffic: Traffic;
  beforeAll(async () => {
    db = await createTestDatabase();
    site = new Site(db.url);
    await site.stock();
    traffic = await Traffic.start(site);
  });
  afterEach(async () => {
    await traffic.expectSound().finally(() => site.stopServers());
  });
  afterAll(async () => {
    await traffic.stop();
    await site.close();
    await db.close();
  });

  type Change = () => Promise<() => Promise<boolean>>;

  /** Each makes a change through `one`, and gives the way to tell whether `other` knows of it. */
  function changesOf(one: Server, other: Server, versions: number[]): Record<string, Change> {
    let title = 0;
    return {
      async rollback() {
        const [version] = versions.reverse();
        await one.ask(`POST /v1/admin/models/${version}/activate`);
        return async () => (await other.modelVersion()) === version;
      },
      async catalogue() {
        await one.ask('PATCH /v1/items/i59', { title: `Hammer ${++title}`, categories: [`Sale ${title}`] });
        const list = `GET /v1/trending?category=Sale+${title}`;
        return async () => (await other.ask(list)).body.items[0]?.title === `Hammer ${title}`;
      },
      async key() {
        const { body } = await one.ask('POST /v1/admin/keys', { role: 'storefront' });
        const status = async () => (await other.ask('GET /v1/trending', undefined, body.key)).status;
        await expect.poll(status).toBe(200);
        await one.ask(`DELETE /v1/admin/keys/${body.id}`);
        return async () => (await status()) === 401;
      },
    };
  }

  /** Of five tries. Most would take five seconds if the periodic sweep did it. */
  async function longestDelay(change: Change): Promise<number> {
    const delays: number[] = [];
    while (delays.length < 5) {
      const hasArrived = await change();
      const since = performance.now();
      await expect.poll(hasArrived, { interval: 10 }).toBe(true);
      delays.push(performance.now() - since);
    }
    return Math.max(...delays);
  }

  it("follow each other's models, rollbacks, catalogue and keys within two seconds, also after losing their LISTEN connections", async () => {
    const [one, other] = await Promise.all([site.serve(), site.serve()]);
    const since = traffic.fromNow();
    const versions = [await one.train(), 1];
    await expect.poll(() => other.modelVersion()).toBe(versions[0]);
    const cutListeners = async () => {
      const cut = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
                    WHERE application_name = 'alsobought listener' AND datname = current_database()`;
      await expect.poll(async () => (await db.pool.query(cut)).rowCount).toBeGreaterThan(0);
    };

    for (const [name, change] of Object.entries(changesOf(one, other, versions))) {
      expect(await longestDelay(change), name).toBeLessThan(2000);
      expect(await longestDelay(() => cutListeners().then(change)), name).toBeLessThan(2000);
    }
    expect(outcomesOf(since())).toEqual(ALL_SERVED);
  });

  it('catch up with what was announced while they were not listening', async () => {
    const one = await site.serve();
    const { rows } = await db.pool.query('SELECT now()::text');
    const other = await site.serve();
    const version = await one.train();
    const { body } = await one.ask('POST /v1/admin/keys', { role: 'storefront' });
    await expect.poll(async () => (await other.ask('GET /v1/trending', undefined, body.key)).status).toBe(200);
    await expect.poll(() => other.modelVersion()).toBe(version);

    process.kill(other.pid, 'SIGSTOP');
    try {
      const cut = await db.pool.query(
        `SELECT pg_terminate_backend(pid, 30000) FROM pg_stat_activity
          WHERE application_name = 'alsobought listener' AND datname = current_database() AND backend_start > $1`,
        [rows[0].now],
      );
      expect(cut.rowCount).toBe(1);
      await one.ask('POST /v1/admin/models/1/activate');
      await one.ask('PATCH /v1/items/i59', { categories: ['Unheard of'] });
      await one.ask(`DELETE /v1/admin/keys/${body.id}`);
    } finally {
      process.kill(other.pid, 'SIGCONT');
    }
    await expect
      .poll(async () => (await other.ask('GET /v1/trending?category=Unheard+of')).body)
      .toMatchObject({ modelVersion: 1, items: [{ itemId: 'i59' }] });
    await expect.poll(async () => (await other.ask('GET /v1/trending', undefined, body.key)).status).toBe(401);
  });

  /** Half a day away, so that only `comeDue` starts a run. */
  const ALSOBOUGHT_SCHEDULE = `0 ${(new Date().getUTCHours() + 12) % 24} * * *`;
  const comeDue = () => setDue(db, ALSOBOUGHT_SCHEDULE, new Date());
  const scheduled = async () =>
    (await listTrainings(db)).filter(({ trigger }) => trigger === 'schedule').map(({ status, code }) => code ?? status);
  const movedOn = () =>
    expect.poll(async () => (await db.pool.query('SELECT FROM schedules WHERE due_at > now()')).rowCount).toBe(1);

  it('make one scheduled run between them, which another takes over when its server is killed', async () => {
    const servers = await Promise.all([1, 2, 3].map(() => site.serve({ ALSOBOUGHT_SCHEDULE })));
    await movedOn();
    const release = await holdTable(db, 'tuned_settings');
    await comeDue();
    const child = await trainingProcessOf(...servers.map(({ pid }) => pid));
    expect(await scheduled()).toEqual(['running']);
    await servers.find(({ pid }) => pid === child.parent)?.stop('SIGKILL');
    await expectGroupGone(child.group);
    await release();

    await movedOn();
    expect(await scheduled()).toEqual(['succeeded', 'interrupted']);
    const [{ version }] = await listTrainings(db);
    for (const server of site.listening) await expect.poll(() => server.modelVersion()).toBe(version);
  });

  it('leave training to another machine when told to serve only, which makes up for the time that it missed', async () => {
    const before = await scheduled();
    await comeDue();
    const server = await site.serve({ ALSOBOUGHT_SCHEDULE, ALSOBOUGHT_SERVE_ONLY: 'true' });
    expect(await server.ask('POST /v1/admin/trainings')).toMatchObject({ status: 409, body: { code: 'serve_only' } });
    await traffic.flows();
    expect(await scheduled()).toEqual(before);

    await site.serve({ ALSOBOUGHT_SCHEDULE });
    await movedOn();
    expect(await scheduled()).toEqual(['succeeded', ...before]);
    const [{ version }] = await listTrainings(db);
    await expect.poll(() => server.modelVersion()).toBe(version);
  });

  it('share a port and a schedule with --workers, replace a worker that is killed, and leave none behind', async () => {
    const before = await scheduled();
    await comeDue();
    const server = await site.serve({ ALSOBOUGHT_SCHEDULE }, ['--workers', '2']);
    const workers = () => listProcesses().filter(({ parent }) => parent === server.pid);
    await movedOn();
    expect(await scheduled()).toEqual(['succeeded', ...before]);

    // While one worker is paused, only the other can answer. A connection may be handed to the paused one.
    const [{ version }] = await listTrainings(db);
    const newConnection = () =>
      supertest(String(server.url))
        .get('/readyz')
        .timeout(2000)
        .then(({ body }) => body.modelVersion);
    expect(workers()).toHaveLength(2);
    for (const { pid } of workers()) {
      process.kill(pid, 'SIGSTOP');
      try {
        await expect.poll(newConnection).toBe(version);
      } finally {
        process.kill(pid, 'SIGCONT');
      }
    }

    const [victim, survivor] = workers();
    process.kill(victim.pid, 'SIGKILL');
    await traffic.flows();
    await expect.poll(() => workers().filter(({ pid }) => pid !== victim.pid)).toHaveLength(2);
    expect(workers()).toContainEqual(survivor);
    await traffic.expectSound();

    const pids = workers().map(({ pid }) => pid);
    await server.stop('SIGKILL');
    await expect.poll(() => listProcesses().filter(({ pid }) => pids.includes(pid))).toEqual([]);
    await site.serve();
  });
});
