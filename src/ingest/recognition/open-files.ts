/** Opens what the user names, and settles for each file which options hold. */
import type { Queryable } from '../../store/connection/database.js';
import { checkOptions, joinOptions, type ImportOptions } from '../options.js';
import { REJECTED_COLUMNS } from '../output/rejected-rows.js';
import { plainName } from '../read/records.js';
import type { Scratch } from '../read/scratch.js';
import type { Source } from '../read/sources.js';
import { openTable } from '../read/table.js';
import { isKnownName } from './columns.js';
import { recallAnswers, recallReading } from './memory.js';
import { holdsRejectedRows, unpackRejectedRows } from './mended.js';
import type { Opened } from './recognise.js';

async function open(source: Source, given: ImportOptions): Promise<Opened> {
  const remarks = new Set<string>();
  const { map, encoding } = checkOptions(given);
  const wanted = [...map.values()].filter((column) => !/^\d*$/.test(column)).map(plainName);
  const table = await openTable(source, {
    encoding: source.mends === undefined ? encoding : undefined,
    warn: (message) => remarks.add(message),
    isName: (plain) => isKnownName(plain) || wanted.includes(plain) || REJECTED_COLUMNS.includes(plain),
  });
  return { source, table, given, remarks };
}

/** Gives one file, or for a file of rejected rows one for each file that they came from. */
export async function openSource(
  source: Source,
  shared: ImportOptions,
  scratch: Scratch,
  db?: Queryable,
): Promise<Opened[]> {
  const { perFile = {}, ...options } = shared;
  const givenFor = ({ name }: Source): ImportOptions =>
    joinOptions(options, Object.hasOwn(perFile, name) ? perFile[name] : {});
  const opened = await open(source, givenFor(source));
  if (holdsRejectedRows(opened.table)) {
    const parts: Opened[] = [];
    for (const part of await unpackRejectedRows(source, opened.table, scratch)) {
      const first = await open(part, givenFor(part));
      const reading = db && (await recallReading(db, part.mends ?? '', first.table));
      parts.push(reading ? await open(part, joinOptions(reading, first.given)) : first);
    }
    return parts;
  }
  const answers = db && !options.forget ? await recallAnswers(db, opened.table) : undefined;
  if (!answers) return [opened];
  const recalled = await open(source, joinOptions(answers, opened.given));
  const listed = Object.entries(answers).map(([name, value]) => `${name} ${String(value)}`);
  recalled.remarks.add(
    `The answers for an earlier upload with these headers were used (${listed.join('; ')}); --forget drops them.`,
  );
  return [recalled];
}
