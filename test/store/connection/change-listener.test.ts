import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { ChangeListener } from '../../../src/store/connection/change-listener.js';
import { createTestDatabase } from '../../support/database.js';

test('a stall of our own process is not taken for a Postgres that has gone', async () => {
  const db = await createTestDatabase();
  const heard: string[] = [];
  const listener = new ChangeListener(db.connection, {
    onChange: () => undefined,
    onListening: () => heard.push('listening'),
    onAway: () => heard.push('away'),
  });
  onTestFinished(() => listener.stop().then(db.close));
  const started = listener.start();
  await setImmediate();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2100);
  await started;
  expect([heard, listener.reachable]).toEqual([['listening'], true]);
});
