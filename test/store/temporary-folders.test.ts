import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { makeTemporaryFolder } from '../../src/store/temporary-folders.js';
import { createTestFolder } from '../support/folder.js';
import { startTestServer } from '../support/server.js';

it.each(['import', 'training'] as const)(
  'removes what an ended process left of its %s, and no more',
  async (purpose) => {
    const parent = createTestFolder();
    vi.stubEnv('TMPDIR', parent);
    onTestFinished(() => void vi.unstubAllEnvs());
    const ended = spawnSync(process.execPath, ['--version']).pid;
    const kept = [
      `alsobought-${purpose}-${process.ppid}-abc`,
      `alsobought-${purpose}-${ended}notes`,
      `other-${ended}-abc`,
    ];
    for (const name of [...kept, `alsobought-${purpose}-${ended}-abc`]) {
      mkdirSync(join(parent, name, 'inner'), { recursive: true });
    }

    const made = [await makeTemporaryFolder(purpose), await makeTemporaryFolder(purpose)].map((path) => basename(path));
    expect(made).toEqual(Array(2).fill(expect.stringContaining(`${purpose}-${process.pid}_`)));
    expect(readdirSync(parent).sort()).toEqual([...kept, ...made].sort());
  },
);

it('a server that starts removes what an earlier process of its own id left, as in a restarted container', async () => {
  const parent = createTestFolder();
  vi.stubEnv('TMPDIR', parent);
  onTestFinished(() => void vi.unstubAllEnvs());
  const inUse = basename(await makeTemporaryFolder('import'));
  const earlier = [
    `${process.pid}`,
    `${process.pid}_1`,
    ...(process.platform === 'linux' ? [`${process.ppid}_1`] : []),
  ];
  for (const owner of earlier) mkdirSync(join(parent, `alsobought-import-${owner}-abc`));
  await (await startTestServer()).close();
  expect(readdirSync(parent)).toEqual([inUse]);
});
