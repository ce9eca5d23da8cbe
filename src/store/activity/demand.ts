/** SQL for which purchases show demand. */
import { LASTING } from './browsing.js';

/** So many of the newest purchases tell whether a shop charges at all. */
const SAMPLED = 500;

const PRICES = `SELECT price FROM events WHERE ${LASTING} AND type = 'purchase'`;
/** The index by time has none of unknown time. They are looked for only where the others are too few. */
const NEWEST = `(${PRICES} AND occurred_at IS NOT NULL ORDER BY occurred_at DESC LIMIT ${SAMPLED})
  UNION ALL (${PRICES} AND occurred_at IS NULL) LIMIT ${SAMPLED}`;

/**
 * A condition on `events`: it is no free line, such as a gift or a sample. In a shop that charges for nothing, or whose
 * export has 0 for every price, all lines count.
 */
export const NOT_FREE = `(price IS DISTINCT FROM 0 OR NOT EXISTS (SELECT FROM (${NEWEST}) newest WHERE newest.price > 0))`;
