/** Times in SQL. The database's clock is the one that counts, since all servers share it. */

export const NOW = `date_trunc('milliseconds', now())`;

/** The allowance is for a storefront whose clock runs ahead. */
export const LATEST_CREDIBLE = `now() + interval '5 minutes'`;

export const fromMilliseconds = (milliseconds: string): string => `to_timestamp(${milliseconds} / 1000)`;

/** A time given in Unix milliseconds, or null. One in the future is taken as now: else it would outdo all that follows. */
export const credibleTime = (milliseconds: string): string =>
  `CASE WHEN ${fromMilliseconds(milliseconds)} > ${LATEST_CREDIBLE} THEN ${NOW} ELSE ${fromMilliseconds(milliseconds)} END`;

export const timeOrNow = (milliseconds: string): string => `coalesce(${credibleTime(milliseconds)}, ${NOW})`;

export const isoTime = (column: string): string =>
  `to_char(${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;

/** SQL for whether a time stands for a whole day. A date without a time is stored as its midnight in UTC. */
const isWholeDay = (time: string): string => `${time} = date_trunc('day', ${time}, 'UTC')`;

/** SQL for the last moment at which something of this time may have happened. */
export const latestTimeOf = (time: string): string =>
  `CASE WHEN ${isWholeDay(time)} THEN ${time} + interval '86399.999 seconds' ELSE ${time} END`;

/** SQL for the given time, unless it is only the date of the stored one. A shop's day may be up to 14 hours off UTC's. */
export const betterTime = (given: string, stored: string): string => `
  CASE WHEN ${stored} <> ${given} AND ${isWholeDay(given)} AND NOT ${isWholeDay(stored)}
        AND ${stored} BETWEEN ${given} - interval '14 hours' AND ${given} + interval '36 hours'
       THEN ${stored} ELSE coalesce(${given}, ${stored}) END`;
