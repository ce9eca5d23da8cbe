import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { ChangeListener } from '../../../src/store/connection/change-listener.js';
import { createTestDatabase } from '../../support/database.js';

test('stalls of our own process are not taken for a Postgres that has gone', async () => {
  const db = await createTestDatabase();
  const heard: string[] = [];
  const listener = new ChangeListener(db.connection, {
    onChange: () => undefined,
    onListening: () => heard.push('listening'),
    onAway: () => heard.push('away'),
  });
  onTestFinished(() => listener.stop().then(db.close));
  const started = listener.start();
  for (let turn = 0; turn < 2; turn++) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
    await setImmediate();
  }
  await started;
  expect([heard, listener.reachable]).toEqual([['listening'], true]);
});
