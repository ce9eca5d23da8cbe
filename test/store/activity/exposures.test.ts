import { expect, onTestFinished, test } from 'vitest';
import { eraseUser } from '../../../src/store/activity/users.js';
import { addExposures } from '../../../src/store/merchandising/exposures.js';
import { createTestDatabase } from '../../support/database.js';

test('an exposure that is being written does not outlive an erasure', async () => {
  const db = await createTestDatabase();
  onTestFinished(() => db.close());
  await db.pool.query(`INSERT INTO experiments (id, name, placement, variants) VALUES (1, 'a', 'similar', '[]')`);
  const waiting = async () =>
    (
      await db.pool.query(
        `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`,
      )
    ).rowCount;

  // This holds the write up after it has seen that nobody is erased.
  const holder = await db.pool.connect();
  await holder.query('BEGIN; SELECT FROM experiments FOR UPDATE');
  const time = Date.now() - 1000;
  const written = addExposures(
    db,
    ['ann', 'bob'].map((shopper) => ({ shopper, experiment: 1, variant: 0, time })),
  );
  await expect.poll(waiting).toBe(1);
  let hasEnded = false;
  const erased = eraseUser(db, 'ann').then(() => (hasEnded = true));
  await expect.poll(async () => hasEnded || (await waiting()) === 2).toBe(true);
  holder.release(true);

  await Promise.all([written, erased]);
  expect((await db.pool.query('SELECT shopper FROM exposures')).rows).toEqual([{ shopper: 'bob' }]);
});
