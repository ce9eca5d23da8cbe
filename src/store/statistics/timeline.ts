import type pg from 'pg';
import type { Profile } from './records.js';

const DAY_MS = 86_400_000;
const MOST_DAYS = 183;

type Timeline = Profile['timeline'];

const dayOf = (date: Date): string => date.toISOString().slice(0, 10);

const byDay = (table: 'reviews' | 'events'): string =>
  `SELECT '${table}' AS kind, to_char(day, 'YYYY-MM-DD') AS day, count::float8
   FROM (SELECT (occurred_at AT TIME ZONE 'UTC')::date AS day, count(*) FROM ${table} GROUP BY 1) days`;

export async function readTimeline(client: pg.ClientBase): Promise<Timeline> {
  const { rows } = await client.query<{ kind: 'reviews' | 'events'; day: string | null; count: number }>(
    `${byDay('reviews')} UNION ALL ${byDay('events')} ORDER BY day`,
  );
  const days = rows.flatMap(({ day }) => day ?? []);
  const [first, last] = [days[0], days[days.length - 1]];
  const unit = Date.parse(last) - Date.parse(first) >= MOST_DAYS * DAY_MS ? 'month' : 'day';
  const startOf = (day: string): string => (unit === 'day' ? day : `${day.slice(0, 7)}-01`);

  const periods = new Map<string, Timeline['periods'][number]>();
  if (days.length > 0) {
    for (const date = new Date(startOf(first)); dayOf(date) <= last;) {
      periods.set(dayOf(date), { start: dayOf(date), reviews: 0, events: 0 });
      if (unit === 'day') date.setUTCDate(date.getUTCDate() + 1);
      else date.setUTCMonth(date.getUTCMonth() + 1);
    }
  }
  let undated = 0;
  for (const { kind, day, count } of rows) {
    const period = day && periods.get(startOf(day));
    if (period) period[kind] += count;
    else undated += count;
  }
  return { unit, periods: [...periods.values()], undated };
}
