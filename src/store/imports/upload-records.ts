/** What is kept of an upload, as the API gives it. */
import { z } from 'zod';

const guess = z.object({
  about: z.enum(['fee', 'status', 'event', 'price']),
  value: z.string().describe("A line's name, a status, an event's word, or the column that gave prices"),
  takenAs: z.string().describe('Such as `fee`, `cancelled`, `view` or `price`'),
  leftOut: z.boolean().describe('Whether its rows were left out'),
  rows: z.int(),
  override: z.string().describe('The parameter that decides otherwise, such as `notFees`'),
});

const reasons = z.array(z.object({ reason: z.string(), count: z.int(), firstLine: z.int() }));

export const fileReport = z
  .object({
    file: z.string(),
    format: z.string().describe('The layout, such as `shopify-orders`'),
    syntax: z.string().describe('Such as `CSV` or `JSON Lines`'),
    kind: z.enum(['reviews', 'events', 'items', 'ids']),
    rows: z.int().describe('The sum of the next four'),
    imported: z.int().describe('Rows that added or changed something'),
    duplicates: z.int().describe('Rows that changed nothing, and variants folded into their product'),
    rejected: z.int().describe('Rows with a fault'),
    leftOut: z.int().default(0).describe('Sound rows that are no purchase, product or review, such as fees'),
    reasons,
    leftOutReasons: reasons.default([]),
    warnings: z.array(z.string()),
    columns: z.record(z.string(), z.string()).describe('For each field, the column that it was read from'),
    unreadColumns: z.array(z.string()),
    guesses: z.array(guess).optional().describe('What was decided by a word or a name. Absent from older imports'),
    retired: z.int().optional().describe('With `replace`, on the last catalogue: the items that became unavailable'),
  })
  .meta({ id: 'ImportedFile' });

export const uploadSchema = z.object({
  id: z.int(),
  status: z.enum(['running', 'succeeded', 'failed']),
  name: z.string().describe('The names of the uploaded files'),
  progress: z
    .object({
      file: z.string(),
      phase: z.enum(['reading', 'storing']),
      fraction: z.number().describe('How much of the file has been read, from 0 to 1'),
      rows: z.int(),
    })
    .nullable(),
  files: z.array(fileReport).describe('The files that are stored, also where a later one failed'),
  skipped: z.array(z.object({ file: z.string(), reason: z.string() })).describe('What else an archive held'),
  code: z.string().nullable().describe('Why it failed. Stable: match on this'),
  reason: z
    .string()
    .nullable()
    .describe('The cause and the remedy. A flag such as `--date-format` is `dateFormat` here'),
  rejectedRows: z.int().describe('How many can be downloaded'),
  startedAt: z.iso.datetime(),
  finishedAt: z.iso.datetime().nullable(),
});

export type Upload = z.infer<typeof uploadSchema>;
