import { ShopError } from '../../domain.js';
import type { ImportSession } from './session.js';

const ABSENT = 'NOT EXISTS (SELECT FROM listed_items WHERE listed_items.id = items.id)';

const COUNTS = `
  SELECT count(*)::integer AS available, (count(*) FILTER (WHERE ${ABSENT}))::integer AS absent
  FROM items WHERE available AND NOT deleted`;

const RETIRE = `
  UPDATE items SET available = false, standing = 'retired', off_sale = false, sold_out = false
  WHERE available AND NOT deleted AND ${ABSENT}`;

/** The available items, and those of them that this session's catalogue files lack. */
export async function countAbsentItems(session: ImportSession): Promise<{ available: number; absent: number }> {
  await session.query('ANALYZE listed_items');
  return (await session.query<{ available: number; absent: number }>(COUNTS)).rows[0];
}

/** Takes this session's catalogue files for the whole catalogue. Gives the number of items that became unavailable. */
export function retireAbsentItems(session: ImportSession, { force }: { force: boolean }): Promise<number> {
  return session.transaction(async () => {
    const { available, absent } = await countAbsentItems(session);
    if (absent > available / 2 && !force) {
      throw new ShopError(
        'too_many_retired',
        `The files lack ${absent} of the ${available} available items, which is more than half. They are stored, but nothing was retired. Give the whole catalogue in one command, or add --force.`,
      );
    }
    return session.write(RETIRE);
  });
}
