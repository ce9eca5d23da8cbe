/** What earlier imports tell about how a file is to be read. */
import { z } from 'zod';
import { EVENT_TYPES } from '../../domain.js';
import type { Queryable } from '../../store/connection/database.js';
import { readAnswers, readReadings, type FileRecord } from '../../store/imports/imported-files.js';
import { storable } from '../cells/text.js';
import { checkOptions, spellMap, type ImportOptions } from '../options.js';
import type { Table } from '../read/table.js';
import { digestOfHeaders } from './columns.js';
import type { Recognised } from './recognise.js';

/** The options that say what a file means. Those that say what to do with it, such as `replace`, last for one import. */
const answersSchema = z
  .object({
    map: z.string(),
    format: z.string(),
    scale: z.number(),
    dateFormat: z.string(),
    decimalMark: z.enum(['point', 'comma']),
    type: z.enum(EVENT_TYPES),
    fees: z.string(),
    notFees: z.string(),
    statuses: z.string(),
    eventWords: z.string(),
  })
  .partial();

export async function recallAnswers(db: Queryable, table: Table): Promise<ImportOptions | undefined> {
  const { data } = answersSchema.safeParse(await readAnswers(db, digestOfHeaders(table)));
  return data && Object.keys(data).length > 0 ? data : undefined;
}

/** A few rejected rows show less than their whole file did, so they are read as that was. */
export async function recallReading(db: Queryable, name: string, { names }: Table): Promise<ImportOptions | undefined> {
  for (const stored of await readReadings(db, name)) {
    const reading = answersSchema.parse(stored);
    const all = [...checkOptions(reading).map];
    const present = all.filter(([, column]) => column === '' || names.includes(column));
    if (present.length > all.length / 2) return { ...reading, map: spellMap(present) };
  }
  return undefined;
}

/** Once the file has been read to its end. Only an upload's answers are remembered. */
export function recordOf(file: Recognised, uploadId?: number): FileRecord {
  const { source, table, layout, given, headers, conventions } = file;
  const answers = answersSchema.parse(given);
  const fields = Object.keys(layout.columns);
  const map = fields.flatMap((field): [string, string][] => {
    const name = table.names[conventions.places.get(field) ?? -1] ?? '';
    if (name === '') return file.mapped.has(field) ? [[field, '']] : [];
    return /=/.test(name) || name !== storable(name) ? [] : [[field, name]];
  });
  const { dateOrder: dateFormat, decimalMark } = conventions;
  return {
    name: storable(source.name),
    kind: layout.kind,
    headers,
    reading: { ...answers, format: layout.name, map: spellMap(map), dateFormat, decimalMark },
    answers: uploadId !== undefined && source.mends === undefined ? answers : undefined,
    uploadId,
  };
}
