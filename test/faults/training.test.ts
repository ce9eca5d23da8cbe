import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { namedLock } from '../../src/store/connection/locks.js';
import { listModels } from '../../src/store/models/models.js';
import { lockIsHeld } from '../../src/store/connection/session-lock.js';
import { listTrainings } from '../../src/store/models/trainings.js';
import { PHASES } from '../../src/training/run/phases.js';
import type { RunningCli } from '../support/cli.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { createTestFolder } from '../support/folder.js';
import { holdTable } from '../support/training.js';
import { expectGroupGone, trainingProcessOf } from '../support/training-process.js';
import { type Server, Site } from './site.js';
import { ALL_SERVED, outcomesOf, Traffic } from './traffic.js';

const FAULT_FILE = join(createTestFolder(), 'fault');
const plan = (phase = '', fault = '') => writeFileSync(FAULT_FILE, `${phase} ${fault}`);

let db: TestDatabase;
let site: Site;
let server: Server;
let traffic: Traffic;
beforeAll(async () => {
  db = await createTestDatabase();
  site = new Site(db.url);
  await site.stock({ users: 200 });
  server = await site.serve({
    NODE_OPTIONS: `--import=${new URL('fault-in-phase.js', import.meta.url).href}`,
    FAULT_FILE,
    ALSOBOUGHT_TRAINING_MEMORY_MB: '400',
  });
  traffic = await Traffic.start(site);
});
afterAll(async () => {
  await traffic.stop();
  await site.close();
  await db.close();
});

const latest = async () => (await listTrainings(db))[0];
const count = async (from: string) => (await db.pool.query(`SELECT ${from}`)).rowCount;

/** No request fails during `fault`. After it the versions are as they were, no lock is held, and the next run works. */
async function survives(fault: () => Promise<void>): Promise<void> {
  const [models, chunks, since] = [await listModels(db), await count('FROM model_chunks'), traffic.fromNow()];
  await fault().finally(plan);
  expect([await listModels(db), await count('FROM model_chunks')]).toEqual([models, chunks]);
  expect(await server.modelVersion()).toBe(models[0].version);
  await expect.poll(() => count(`WHERE ${lockIsHeld(namedLock('training'))}`)).toBe(0);
  const version = await server.train();
  expect(await server.modelVersion()).toBe(version);
  await traffic.expectSound();
  expect(outcomesOf(since())).toEqual(ALL_SERVED);
}

describe("a server's training process", () => {
  async function failsWith(phase: string, fault: string, code: string, reason: string): Promise<void> {
    plan(phase, fault);
    expect(await server.endOf(await server.beginTraining())).toMatchObject({
      status: 'failed',
      phase,
      code,
      reason: expect.stringContaining(reason),
      version: null,
    });
  }

  it.each(PHASES)('that is killed, or outgrows its memory, in the phase %s costs only its run', (phase) =>
    survives(async () => {
      await failsWith(phase, 'kill', 'killed', 'SIGKILL');
      await failsWith(phase, 'hoard', 'out_of_memory', 'ALSOBOUGHT_TRAINING_MEMORY_MB');
    }),
  );

  it('that crashes in native code costs only its run', () =>
    survives(() => failsWith('als', 'crash', 'crashed', 'SIGBUS')));

  it.skipIf(spawnSync('prlimit', ['--version']).status !== 0)('that the system refuses more memory fails', () =>
    survives(async () => {
      plan('snapshot', 'pause');
      const id = await server.beginTraining({ rank: 512 });
      await expect.poll(latest).toMatchObject({ id, phase: 'snapshot' });
      const { pid } = await trainingProcessOf(server.pid);
      execFileSync('prlimit', [`--pid=${pid}`, '--data=1', '--core=0']);
      // The signal that stops it may still be on its way.
      await expect.poll(() => execFileSync('ps', ['-o', 'stat=', String(pid)], { encoding: 'utf8' })).toMatch(/^T/);
      process.kill(pid, 'SIGCONT');
      // Not every allocation that fails inside V8 says why.
      expect(await server.endOf(id)).toMatchObject({ code: expect.stringMatching(/^(out_of_memory|crashed)$/) });
    }),
  );
});

describe('the train command, in the middle of storing,', () => {
  const whileStoring = (work: (cli: RunningCli, child: number) => Promise<void>) =>
    survives(async () => {
      const TMPDIR = createTestFolder();
      const release = await holdTable(db, 'model_chunks');
      const cli = site.start(['train', '--json'], { TMPDIR });
      try {
        const child = await trainingProcessOf(cli.child.pid);
        const waiting = `FROM pg_locks WHERE NOT granted AND relation = 'model_chunks'::regclass`;
        await expect.poll(() => count(waiting)).toBe(1);
        await work(cli, child.pid);
        await expectGroupGone(child.group);
      } finally {
        cli.child.kill('SIGKILL');
        await release();
      }
      expect(readdirSync(TMPDIR)).toEqual([]);
    });

  async function expectExit1({ finished }: RunningCli, record: object): Promise<void> {
    const { status, stdout } = await finished;
    expect([status, JSON.parse(stdout)]).toMatchObject([1, { version: null, ...record }]);
  }

  it('leaves no part of a version when its training process is killed', () =>
    whileStoring(async (cli, child) => {
      process.kill(child, 'SIGKILL');
      await expectExit1(cli, { status: 'failed', code: 'killed', phase: 'storing' });
    }));

  it('takes its training process with it when it is killed', () =>
    whileStoring(async (cli) => {
      cli.child.kill('SIGKILL');
      await expect.poll(latest).toMatchObject({ status: 'failed', code: 'interrupted' });
    }));

  it('is cancelled by Ctrl-C', () =>
    whileStoring(async (cli) => {
      cli.child.kill('SIGINT');
      await expectExit1(cli, { status: 'cancelled' });
    }));

  it('ends when the connection that holds its lock is cut', () =>
    whileStoring(async (cli) => {
      await db.pool.query(`SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory'
                              AND ((classid::bigint << 32) | objid::bigint) = ${namedLock('training')}
                              AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`);
      await expectExit1(cli, { status: 'failed', code: 'interrupted' });
    }));
});
