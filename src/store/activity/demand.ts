/** SQL for which purchases show demand. */
import { LASTING } from './browsing.js';

/** So many of the newest purchases tell whether a shop charges at all. */
const SAMPLED = 500;

/**
 * A condition on `events`: it is no free line, such as a gift or a sample. In a shop that charges for nothing, or whose
 * export has 0 for every price, all lines count.
 */
export const NOT_FREE = `(price IS DISTINCT FROM 0 OR NOT EXISTS (
  SELECT FROM (SELECT price FROM events WHERE ${LASTING} AND type = 'purchase' ORDER BY occurred_at DESC LIMIT ${SAMPLED}) newest
  WHERE newest.price > 0))`;
