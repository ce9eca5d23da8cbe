/** Which rows the shop's pages ask for together. Nothing here names a shopper. */
import type { Database } from '../connection/database.js';

export const PAGE_SUBJECTS = ['item', 'cart', 'nothing'] as const;

export interface PageLayout {
  placements: string[];
  about: (typeof PAGE_SUBJECTS)[number];
  /** How often it has been asked for. */
  pages: number;
}

export const MOST_LAYOUTS = 100;

const ADD = `
  INSERT INTO page_layouts SELECT placements, about, pages, now()
  FROM json_to_recordset($1) AS given (placements text[], about text, pages bigint) ORDER BY 1, 2
  ON CONFLICT (placements, about) DO UPDATE SET pages = page_layouts.pages + excluded.pages, seen_at = now()`;

// A count halves with each week in which the layout is not seen, so an old theme's pages make way.
const RANKED = `SELECT * FROM page_layouts ORDER BY ln(pages) + ln(2) * date_part('epoch', seen_at) / ${7 * 86_400} DESC`;

export async function addPageLayouts(db: Database, layouts: PageLayout[]): Promise<void> {
  await db.pool.query(ADD, [JSON.stringify(layouts)]);
  await db.pool.query(
    `DELETE FROM page_layouts WHERE (placements, about) IN (SELECT placements, about FROM (${RANKED} OFFSET ${MOST_LAYOUTS}) rest)`,
  );
}

/** The most used first. */
export async function readPageLayouts(db: Database): Promise<PageLayout[]> {
  return (await db.pool.query<PageLayout>(`SELECT placements, about, pages::float8 FROM (${RANKED}) ranked`)).rows;
}
