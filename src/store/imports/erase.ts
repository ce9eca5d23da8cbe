/** Takes an erased user out of the records of uploads. The reports on loaded files quote no user. */
import { erasureHash } from '../activity/erasures.js';
import type { Queryable } from '../connection/database.js';

const WITHHELD = 'The reason named a user who has been erased.';

/** A plain search rules out nearly every row at a small part of the cost of the pattern. */
const names = (text: string): string => `CASE WHEN ${text} LIKE ANY ($1) THEN ${text} ~ $2 ELSE false END`;

const BLANK_ROWS = `
  UPDATE rejected_rows SET content = NULL, cells = NULL, user_hash = NULL
  WHERE import_id = $4
    AND (user_hash = ANY (ARRAY(SELECT ${erasureHash('user', 'id')} FROM unnest($3::text[]) id)) OR ${names('content')}
         OR ${names('cells::text')})`;

const BLANK_REASONS = `
  UPDATE jobs SET
    reason = CASE WHEN ${names('reason')} THEN '${WITHHELD}' ELSE reason END,
    result = result || jsonb_build_object('skipped', ARRAY(
      SELECT CASE WHEN ${names(`(file ->> 'reason')`)} THEN file || '{"reason": "${WITHHELD}"}' ELSE file END
      FROM jsonb_array_elements(result -> 'skipped') file))
  WHERE kind = 'import' AND (${names('reason')} OR result -> 'skipped' <> '[]')`;

/** Blanks the rejected rows that are one of these users', or hold one's id as a word, and the reasons that quote it. */
export async function eraseFromImports(db: Queryable, userIds: string[]): Promise<void> {
  const spellings = [
    ...new Set(userIds.flatMap((id) => [id, id.replaceAll('"', '""'), JSON.stringify(id).slice(1, -1)])),
  ];
  const parts = spellings.map((text) => `%${text.replace(/[\\%_]/g, '\\$&')}%`);
  const escaped = spellings.map((text) => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  const word = `(?<![A-Za-z0-9])(?:${escaped.join('|')})(?![A-Za-z0-9])`;
  await db.query(BLANK_REASONS, [parts, word]);
  const uploads = await db.query<{ id: number }>(
    'SELECT id FROM jobs WHERE EXISTS (SELECT FROM rejected_rows WHERE import_id = jobs.import_id)',
  );
  // A statement for each upload, so that none runs into a request's time limit, however many rows are kept.
  for (const { id } of uploads.rows) await db.query(BLANK_ROWS, [parts, word, userIds, id]);
}
