import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { removeAfterExecutors } from '../../../src/training/spark/leftovers.js';
import { createTestFolder } from '../../support/folder.js';

it.each([
  ['a run that left nothing', 0, 0],
  ['a killed run whose executors wrote no more', 1, 1],
  ['executors that make the folder again', 3, 3],
  ['executors that never stop, without waiting for ever', Infinity, 5],
])('removes the folder after %s', async (_, writes, expectedPauses) => {
  const folder = createTestFolder();
  let written = 0;
  let pauses = 0;
  const writeCheckpoint = () => written++ < writes && mkdirSync(join(folder, 'rdd-1'), { recursive: true });

  writeCheckpoint();
  await removeAfterExecutors(folder, async () => {
    pauses++;
    writeCheckpoint();
  });
  expect([existsSync(folder), pauses]).toEqual([false, expectedPauses]);
});
