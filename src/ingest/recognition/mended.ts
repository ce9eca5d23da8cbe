/** Makes the files that a file of rejected rows came from again, with the rows as they now stand. */
import { textOf } from '../cells/text.js';
import { FileFault } from '../faults.js';
import { MAX_ARCHIVE_ENTRIES } from '../limits.js';
import { csvLine } from '../output/csv-output.js';
import { REJECTED_COLUMNS } from '../output/rejected-rows.js';
import { plainName } from '../read/records.js';
import type { Scratch } from '../read/scratch.js';
import type { Source } from '../read/sources.js';
import type { Table } from '../read/table.js';
import { stat } from 'node:fs/promises';

const OWN = REJECTED_COLUMNS.length;

export const holdsRejectedRows = ({ names }: Table): boolean =>
  REJECTED_COLUMNS.every((name, at) => plainName(names[at] ?? '') === name);

/** The rows of several files share the columns of all. Those that a file leaves blank throughout are another's. */
export async function unpackRejectedRows(source: Source, table: Table, scratch: Scratch): Promise<Source[]> {
  const names = table.names.slice(OWN);
  if (!names.some(Boolean)) {
    throw new FileFault(
      'unknown_format',
      'it lists rejected rows without their columns. Mend the original file, and import that.',
    );
  }
  const used = new Map<string, Set<number>>();
  for await (const rows of table.rows()) {
    for (const { cells, fault, line } of rows) {
      if (fault) throw new FileFault('bad_rows', `${fault}.`, line);
      const places = used.get(textOf(cells[0])) ?? new Set();
      cells.slice(OWN).forEach((cell, place) => textOf(cell) !== '' && places.add(place));
      used.set(textOf(cells[0]), places);
      if (used.size > MAX_ARCHIVE_ENTRIES)
        throw new FileFault('file_too_large', `it names over ${MAX_ARCHIVE_ENTRIES} files.`);
    }
  }
  const parts: Source[] = [];
  for (const [file, places] of used) {
    const kept = names.flatMap((_, place) => (used.size === 1 || places.has(place) ? place : []));
    async function* text(): AsyncGenerator<string> {
      if (!kept.every((place, at) => names[place] === String(at + 1))) yield csvLine(kept.map((place) => names[place]));
      for await (const rows of table.rows()) {
        const own = rows
          .filter(({ cells }) => textOf(cells[0]) === file)
          .map(({ cells }) => cells.slice(OWN).map((cell) => textOf(cell)));
        yield own
          .map((cells) =>
            csvLine([...kept.map((place) => cells[place] ?? ''), ...cells.slice(names.length).filter(Boolean)]),
          )
          .join('');
      }
    }
    const path = await scratch.save(text());
    const name = used.size === 1 ? source.name : `${source.name}/${file}`;
    parts.push({ name, path, size: (await stat(path)).size, mends: file });
  }
  return parts;
}
