/** Recognises every file of a command, before any is loaded. */
import { ShopError } from '../../domain.js';
import type { Queryable } from '../../store/connection/database.js';
import { shareInCatalogue } from '../../store/imports/item-lookup.js';
import { FileFault } from '../faults.js';
import { checkOptions, isIgnoring, type ImportOptions } from '../options.js';
import type { Scratch } from '../read/scratch.js';
import { findSources, type Input, type Source } from '../read/sources.js';
import type { ImportReport } from '../report.js';
import { openSource } from './open-files.js';
import { recognise, type Opened, type Recognised } from './recognise.js';

/** A file that cannot be imported as it is. `opened` is there where at least its columns could be read. */
export interface Unrecognised {
  name: string;
  fault: FileFault;
  opened?: Opened;
  /** The folder or archive that holds it, and nothing that can be imported. */
  within?: string;
}

export interface Found {
  files: Recognised[];
  unrecognised: Unrecognised[];
  skipped: ImportReport['skipped'];
}

/** Catalogues come before the orders and reviews that name their products, and orders before their lines. */
const TURNS = ['ids', 'items', 'reviews', 'before-events', 'events', 'last'];
const turnOf = ({ layout }: Recognised): number => TURNS.indexOf(layout.loaded ?? layout.kind);
export const inTurn = (files: Recognised[]): Recognised[] => files.toSorted((a, b) => turnOf(a) - turnOf(b));

export async function findFiles(
  inputs: Input[],
  given: ImportOptions,
  scratch: Scratch,
  db?: Queryable,
): Promise<Found> {
  checkOptions(given);
  const found: Found = { files: [], unrecognised: [], skipped: [] };
  const inCatalogue = db && ((texts: string[]) => shareInCatalogue(db, texts));

  async function recogniseSource(source: Source): Promise<Unrecognised[]> {
    let opened: Opened | undefined;
    try {
      for (opened of await openSource(source, given, scratch, db))
        found.files.push(await recognise(opened, inCatalogue));
      return [];
    } catch (fault) {
      if (!(fault instanceof FileFault)) throw fault;
      return [{ name: opened?.source.name ?? source.name, fault, opened }];
    }
  }

  for (const input of inputs) {
    const before = found.files.length;
    const others: Unrecognised[] = [];
    const sources = await findSources(input, scratch);
    for (const source of sources) {
      for (const file of await recogniseSource(source)) {
        const mayBeOther = source.within !== undefined && file.fault.code === 'unknown_format';
        (mayBeOther ? others : found.unrecognised).push(file);
      }
    }
    if (found.files.length > before)
      found.skipped.push(...others.map(({ name, fault }) => ({ file: name, reason: fault.message })));
    else found.unrecognised.push(...others.map((file) => ({ ...file, within: sources[0].within })));
  }
  return found;
}

/** Says of every file what is wrong with it, and names those that are sound. */
export function refuseUnrecognised({ files, unrecognised }: Found, given: ImportOptions): void {
  if (unrecognised.length > 0) {
    const [{ fault, within }] = unrecognised;
    const messages = [
      ...(within === undefined ? [] : [`${within}: nothing in it can be imported.`]),
      ...unrecognised.slice(0, 10).map(({ name, fault }) => fault.in(name).message),
      ...files
        .slice(0, 10)
        .map(
          ({ source, layout }) => `${source.name}: it holds ${layout.kind} and can be read, but was not stored either.`,
        ),
    ];
    throw new ShopError(fault.code, messages.join('\n'));
  }
  const unused = [...checkOptions(given).map].find(
    ([field]) => !isIgnoring(field) && !files.some(({ mapped }) => mapped.has(field)),
  );
  if (unused) {
    throw new ShopError('unknown_format', `No file has the column "${unused[1]}", which --map names for ${unused[0]}.`);
  }
  if (files.some(({ layout }) => layout.kind === 'ids') && !files.some(({ layout }) => layout.numbered)) {
    throw new ShopError(
      'unknown_format',
      'An id map is not stored. Give it in one command with the interactions that it is for.',
    );
  }
  if (given.replace && !files.some(({ layout }) => layout.kind === 'items' && layout.loaded !== 'last')) {
    throw new ShopError('usage', '--replace takes the files for the whole catalogue, but none of them is a catalogue.');
  }
}
