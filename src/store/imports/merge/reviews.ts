import { outdoes, REVIEW_VALUES, reviewValuesOf } from '../../activity/review-columns.js';
import { dropReviewIndexes } from './first-load.js';
import type { Keys } from '../review-sort/staged-reviews.js';
import type { Staging } from '../staging.js';

const COLUMNS = `user_id, item_id, ${REVIEW_VALUES}`;

const replacesStored = (row: string): string => `
  ${outdoes(row, 'reviews')} AND (${reviewValuesOf(row)}) IS DISTINCT FROM (${reviewValuesOf('reviews')})`;

// ON CONFLICT locks a row even where it changes nothing, so the join drops those rows first.
const OF_KNOWN_USERS = `
  INSERT INTO reviews (${COLUMNS})
  SELECT user_id, item_id, ${reviewValuesOf('latest')}
  FROM latest_reviews latest LEFT JOIN reviews USING (user_id, item_id)
  WHERE ${replacesStored('latest')}
  ORDER BY user_id, item_id
  ON CONFLICT (user_id, item_id) DO UPDATE SET (${REVIEW_VALUES}) = (${reviewValuesOf('excluded')})
  WHERE ${replacesStored('excluded')}`;

/** Returns the number of reviews that were added or changed. */
export async function mergeReviews(staging: Staging): Promise<number> {
  const { session, reviews } = staging;
  const { isNew, isKnown, ...keys } = await readKeys(staging);
  // The query notices an interruption, and keeps the transaction from being ended as idle.
  await reviews.sort(keys, () => session.query('SELECT'));
  const copyInto = (table: string, users: Uint8Array): Promise<number> =>
    session.copy(`${table} (${COLUMNS})`, reviews.latest(users));

  const createIndexes = await dropReviewIndexes(session, staging.counts.review);
  if (createIndexes !== null) {
    const added = await copyInto('reviews', isNew.fill(1));
    await session.query(createIndexes);
    return added;
  }
  const added = isNew.includes(1) ? await copyInto('reviews', isNew) : 0;
  if (!isKnown.includes(1)) return added;
  // Known users come last: an erasure of one may have to wait for their rows.
  await session.query(`CREATE TEMP TABLE latest_reviews ON COMMIT DROP AS SELECT ${COLUMNS} FROM reviews WITH NO DATA`);
  await copyInto('latest_reviews', isKnown);
  await session.query('ANALYZE latest_reviews (user_id, item_id)');
  return added + (await session.write(OF_KNOWN_USERS));
}

/** All by the file's numbers. */
async function readKeys({ session, users, items }: Staging): Promise<Keys & Record<'isNew' | 'isKnown', Uint8Array>> {
  const keys = {
    users: new Int32Array(users.count),
    items: new Int32Array(items.count),
    isNew: new Uint8Array(users.count),
    isKnown: new Uint8Array(users.count),
  };
  await session.readRows('SELECT user_number, user_id, is_new FROM user_keys', (row) => {
    const number = row.integer();
    keys.users[number] = row.integer();
    (row.boolean() ? keys.isNew : keys.isKnown)[number] = 1;
  });
  await session.readRows('SELECT item_number, item_id FROM item_keys WHERE item_id IS NOT NULL', (row) => {
    keys.items[row.integer()] = row.integer();
  });
  return keys;
}
