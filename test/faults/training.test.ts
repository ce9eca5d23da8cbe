import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Lock } from '../../src/store/locks.js';
import { activeVersion, listModels } from '../../src/store/models.js';
import { lockIsHeld } from '../../src/store/session-lock.js';
import { listTrainings } from '../../src/store/trainings.js';
import { FIT_PHASES } from '../../src/training/fit/types.js';
import { startTraining } from '../../src/training/trainer.js';
import { runCli, type RunningCli, startCli } from '../support/cli.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { createTestFolder } from '../support/folder.js';
import { expectGroupGone, trainingProcessOf } from '../support/training-process.js';
import { insertTwoTastes } from '../support/rows.js';
import { holdTable, QUICK_TRAINING, train } from '../support/training.js';

const PATIENTLY = { timeout: 120_000 };
const TRAIN = ['train', '--json', '--rank', '4', '--regularization', '5', '--alpha', '10', '--iterations', '5'];

let db: TestDatabase;
beforeAll(async () => {
  db = await createTestDatabase();
  await insertTwoTastes(db, { users: 2000, items: 600 });
  await train(db);
});
afterAll(() => db.close());

const latest = async () => (await listTrainings(db))[0];
const env = (more = {}) => ({ DATABASE_URL: db.url, ...more });

/** After `fault`, the versions are as they were, no lock is held, and the next run works. */
async function survives(fault: () => Promise<void>): Promise<void> {
  const before = await listModels(db);
  await fault();
  expect(await listModels(db)).toEqual(before);
  await expect
    .poll(async () => (await db.pool.query(`SELECT WHERE ${lockIsHeld(Lock.training)}`)).rowCount, PATIENTLY)
    .toBe(0);
  const next = await train(db);
  expect(next.status).toBe('succeeded');
  expect(await activeVersion(db)).toBe(next.version);
}

/** Runs `work` while the `train` command is in the middle of storing its version. */
async function whileStoring(work: (cli: RunningCli, child: number) => Promise<void>): Promise<void> {
  const TMPDIR = createTestFolder();
  const release = await holdTable(db, 'model_chunks');
  const cli = startCli(TRAIN, { env: env({ TMPDIR }) });
  try {
    const child = await trainingProcessOf(cli.child.pid);
    await expect.poll(latest, PATIENTLY).toMatchObject({ status: 'running', phase: 'storing' });
    await work(cli, child.pid);
    await expectGroupGone(child.group);
  } finally {
    cli.child.kill('SIGKILL');
    await release();
  }
  expect(readdirSync(TMPDIR)).toEqual([]);
}

describe('a training process', () => {
  it.each(['snapshot', 'categories', ...FIT_PHASES, 'storing'])(
    'that is killed on entering %s costs only its run',
    (phase) =>
      survives(async () => {
        // A short phase may be over before the signal lands, but the run cannot get past this.
        const release = await holdTable(db, 'model_chunks');
        let entered = () => {};
        const entering = new Promise<void>((resolve) => (entered = resolve));
        const { finished } = await startTraining(db, {
          settings: { ...QUICK_TRAINING, retune: true, alpha: undefined, threads: 2 },
          trigger: 'api',
          onProgress: (state) => state.phase === phase && entered(),
        });
        const [child] = await Promise.all([trainingProcessOf(process.pid), entering]);
        process.kill(child.pid, 'SIGKILL');
        expect(await finished).toMatchObject({
          status: 'failed',
          code: 'killed',
          reason: expect.stringContaining('SIGKILL'),
        });
        await release();
      }),
  );

  it('that outgrows its memory says so', () =>
    survives(async () => {
      const { status, stdout } = await runCli(TRAIN, { env: env({ ALSOBOUGHT_TRAINING_MEMORY_MB: '60' }) });
      expect([status, JSON.parse(stdout)]).toMatchObject([1, { status: 'failed', code: 'out_of_memory' }]);
    }));

  it('that crashes in native code fails its run, and not its parent', () =>
    survives(() =>
      whileStoring(async (cli, child) => {
        process.kill(child, 'SIGBUS');
        const { status, stdout } = await cli.finished;
        expect([status, JSON.parse(stdout)]).toMatchObject([1, { code: 'crashed', phase: 'storing' }]);
      }),
    ));

  it('ends with a parent that is killed', () =>
    survives(() =>
      whileStoring(async (cli) => {
        cli.child.kill('SIGKILL');
        await expect.poll(latest, PATIENTLY).toMatchObject({ status: 'failed', code: 'interrupted' });
      }),
    ));

  it('is cancelled by Ctrl-C', () =>
    survives(() =>
      whileStoring(async (cli) => {
        cli.child.kill('SIGINT');
        const { status, stdout } = await cli.finished;
        expect([status, JSON.parse(stdout)]).toMatchObject([1, { status: 'cancelled', version: null }]);
      }),
    ));

  it('ends when the connection that holds its lock is cut', () =>
    survives(() =>
      whileStoring(async (cli) => {
        await db.pool.query(`SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory'
                                AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`);
        const { status, stdout } = await cli.finished;
        expect([status, JSON.parse(stdout)]).toMatchObject([1, { status: 'failed', code: 'interrupted' }]);
      }),
    ));

  it('that Postgres tells of a full disk while storing says so', () =>
    survives(async () => {
      await db.pool.query(`
        CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS
          $$ BEGIN RAISE disk_full USING MESSAGE = 'No space left on device'; END $$;
        CREATE TRIGGER no_space AFTER INSERT ON model_chunks EXECUTE FUNCTION no_space()`);
      const run = await train(db);
      await db.pool.query('DROP FUNCTION no_space CASCADE');
      expect(run).toMatchObject({ status: 'failed', code: 'disk_full', phase: 'storing' });
    }));
});
