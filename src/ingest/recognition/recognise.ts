/** Finds out what a file holds, or says what it needs to know. */
import { isSerialDay } from '../cells/dates.js';
import { textOf } from '../cells/text.js';
import { namesMeant, type CatalogueCheck } from '../evidence/misnomers.js';
import { Values, valuesOf } from '../evidence/values.js';
import { weigh } from '../evidence/weigh.js';
import { FileFault, type Question } from '../faults.js';
import { items } from '../layouts/catalogue/items.js';
import { Guesses } from '../guesses.js';
import { ANY_ITEM } from '../layouts/drafts.js';
import { guessNames } from '../layouts/headerless.js';
import { LAYOUTS } from '../layouts/index.js';
import type { Context, Layout } from '../layouts/layout.js';
import { Notes } from '../layouts/notes.js';
import { reviews } from '../layouts/reviews.js';
import { orderHeaders, orders } from '../layouts/sales/orders.js';
import { checkOptions, isIgnoring, type CheckedOptions, type ImportOptions } from '../options.js';
import { RatingScale } from '../ratings.js';
import { plainName } from '../read/records.js';
import type { Source } from '../read/sources.js';
import type { Table } from '../read/table.js';
import { Row, type Conventions } from '../row.js';
import { Tally } from '../tally.js';
import { Columns, digestOfHeaders } from './columns.js';

/** A file that is ready to be read. */
export interface Recognised {
  source: Source;
  table: Table;
  layout: Layout;
  /** Those that hold for this file, as given and as checked. */
  given: ImportOptions;
  options: CheckedOptions;
  /** A digest of its columns' names. */
  headers: string;
  /** Nothing is stored until they are answered. */
  questions: Question[];
  /** The columns that `--map` names in this file. */
  mapped: Map<string, number>;
  conventions: Conventions;
  /** Warnings about the file as a whole. */
  remarks: Set<string>;
  /** Whether the whole file has been searched for the order of day and month. */
  datesSeen?: boolean;
}

/** A file with its columns, before anything is known of what it holds. */
export interface Opened {
  source: Source;
  table: Table;
  /** With what has been remembered for it. */
  given: ImportOptions;
  remarks: Set<string>;
}

interface Attempt {
  layout: Layout;
  /** Whether columns that are known only by clues count towards what the layout needs. */
  byClues: boolean;
}

/** Names decide first. Clues may make a file one of orders only before it would be taken for something less. */
const ATTEMPTS = LAYOUTS.flatMap((layout): Attempt[] => [
  ...(layout === orderHeaders ? [{ layout: orders, byClues: true }] : []),
  { layout, byClues: layout === items },
]);

/** Words such as "order" and "quantity" stand in a catalogue's headers too. */
function showsSales(read: Map<string, Values>): boolean {
  const repeats = (read.get('order')?.distinct ?? 1) < 1 && read.has('quantity');
  return read.has('order') ? read.has('time') || repeats : read.has('time') && read.has('quantity');
}

export async function recognise(opened: Opened, inCatalogue?: CatalogueCheck): Promise<Recognised> {
  const { source, table: whole, given, remarks } = opened;
  const options = checkOptions(given);
  const isNumbered = [...options.map.values()].some((column) => /^\d+$/.test(column));
  const guessed = whole.hasHeader || isNumbered ? undefined : guessNames(whole);
  if (guessed) {
    remarks.add(`It has no header. Its columns were read as ${guessed.slice(0, 4).join(', ')}; if not, give --map.`);
  }
  const values = valuesOf(whole);
  const ownColumns = new Columns(guessed ?? (await namesMeant(values, whole.names, inCatalogue)), whole.names);
  const splits = new Map<Layout['split'], Table | undefined>([[undefined, whole]]);
  const isChosen = options.format !== undefined;
  let passedOver: string | undefined;

  for (const { layout: general, byClues } of ATTEMPTS) {
    if (isChosen && general.name !== options.format) continue;
    // Rejected rows are written as they were split.
    const split = source.mends !== undefined && isChosen ? undefined : general.split;
    if (!splits.has(split)) splits.set(split, await general.split?.(whole, options));
    const table = splits.get(split);
    if (!table && isChosen) throw unknown(whole, `no row lists products, as ${general.name} would.`);
    if (!table) continue;
    const columns = table === whole ? ownColumns : new Columns(table.names);
    const mapped = columns.mapped(options.map);
    const named = columns.placesFor(general, mapped, (place) => firstCells(table, place));
    const lacking = (places: Map<string, number>): string[] | undefined =>
      general.needs.find((fields) => !fields.some((field) => places.has(field)));
    if (!isChosen) {
      const setAside = [...mapped].flatMap(([field, place]) => (place < 0 ? (reviews.columns[field] ?? []) : []));
      if ((!byClues && lacking(named)) || !columns.showSignsOf(general, mapped, setAside)) continue;
      const foreign = [...mapped].find(
        ([field, place]) => place >= 0 && !isIgnoring(field) && !(field in general.columns),
      );
      if (foreign && general.signs && !lacking(named))
        passedOver ??= `${general.name}, but that has no field ${foreign[0]}`;
      if (foreign) continue;
    }
    const weighed = weigh(general, table === whole && whole.hasHeader ? values : [], named, mapped);
    const { places, questions } = weighed;
    const missing = lacking(places);
    if (missing && isChosen) {
      const [field] = missing;
      throw unknown(
        table,
        `a file of ${general.name} needs a column for ${field}. Name it with --map ${field}=COLUMN.`,
      );
    }
    const read = new Map([...places].map(([field, place]) => [field, new Values(table, place, table.names[place])]));
    if (missing || (byClues && general === orders && !isChosen && !showsSales(read))) continue;
    const layout = general.adapt?.(read) ?? general;
    if (!mapped.has('user') && holdsPeoplesNames(table, places)) places.delete('user');
    const conventions = conventionsOf(table, layout, places, options);
    const context = contextOf(options);
    const quiet = quietly(conventions);
    const rows = table.sample.map(({ cells, line }) => new Row(quiet).moveTo(cells, line));
    if (!isChosen && layout.suits?.(rows, context) === false) continue;
    refuseTwins(table, places, mapped);
    for (const remark of [...weighed.remarks, layout.remark?.(new Row(quiet), context)])
      if (remark) remarks.add(remark);
    if (passedOver) remarks.add(`It looks like ${passedOver}, so it was read as ${layout.name}.`);
    if (conventions.serialDays) remarks.add("Its times were read as a spreadsheet's day numbers.");
    for (const field of conventions.floatIds) remarks.add(`Every ${field} id ends in ".0", which was dropped.`);
    const headers = digestOfHeaders(whole);
    return { source, table, layout, given, options, headers, mapped, conventions, remarks, questions };
  }
  throw whatIsMissing(whole, ownColumns, ownColumns.mapped(options.map), options);
}

export function contextOf({ type, shopUrl }: CheckedOptions): Context {
  return { notes: new Notes(), type, shopUrl };
}

/** For a look at rows that counts for nothing in the report. */
export function quietly(conventions: Conventions): Conventions {
  return { ...conventions, warnings: new Tally(), guesses: new Guesses(conventions.guesses.overrides) };
}

/** The first cells of a column that are not blank. */
function firstCells({ sample }: Table, place: number): string[] {
  return sample.map(({ cells }) => textOf(cells[place])).filter(Boolean);
}

/** Beside a column of addresses, one called Customer may hold names, which namesakes share. */
function holdsPeoplesNames({ sample }: Table, places: Map<string, number>): boolean {
  const mostly = (field: string, sign: string): boolean =>
    sample.filter(({ cells }) => textOf(cells[places.get(field) ?? -1]).includes(sign)).length > sample.length / 2;
  return mostly('email', '@') && mostly('user', ' ');
}

function conventionsOf(
  table: Table,
  layout: Layout,
  places: Map<string, number>,
  options: CheckedOptions,
): Conventions {
  const every = (field: string, fits: (cell: string) => boolean): boolean => {
    const cells = firstCells(table, places.get(field) ?? -1);
    return cells.length > 0 && cells.every(fits);
  };
  const verbatim = layout.exact === true;
  const userColumn = plainName(table.names[places.get('user') ?? -1] ?? '');
  return {
    places,
    names: table.names,
    verbatim,
    scale: new RatingScale(layout.scale ?? options.scale),
    dateOrder: options.dateOrder,
    serialDays: every('time', isSerialDay),
    decimalMark: options.decimalMark,
    userIsId: userColumn.endsWith('id') && !userColumn.includes('mail'),
    usersAreNames: layout.usersAreNames === true && !userColumn.endsWith('id'),
    statuses: layout.statuses,
    plainNames: table.names.map(plainName),
    floatIds: new Set(
      ['user', 'item', 'product', 'order', 'sku'].filter(
        (field) => !verbatim && every(field, (id) => /^(\d+\.0|nan)$/i.test(id)),
      ),
    ),
    warnings: new Tally(),
    guesses: new Guesses(options.overrides),
    now: Date.now(),
  };
}

/** Of two columns with one name and different cells, either may be the one that is meant. */
function refuseTwins(table: Table, places: Map<string, number>, mapped: Map<string, number>): void {
  for (const [field, place] of places) {
    const name = table.names[place];
    const twin = table.names.findIndex((other, at) => at !== place && plainName(other) === plainName(name));
    if (twin < 0 || mapped.has(field) || table.sample.every(({ cells }) => cells[twin] === cells[place])) continue;
    const choice = `--map ${field}=${place + 1} or --map ${field}=${twin + 1}`;
    throw new FileFault('ambiguous_file', `two columns are called "${name}". Choose by number: ${choice}.`, undefined, {
      text: `Two columns are called "${name}". Which one is meant?`,
      answers: [place, twin].map((at) => ({ label: `Column ${at + 1}`, options: { map: `${field}=${at + 1}` } })),
    });
  }
}

const WHAT_USERS_DID: Question = {
  text: 'What did these customers do with these products?',
  answers: [
    { label: 'They bought them', options: { type: 'purchase' } },
    { label: 'They put them in the cart', options: { type: 'cart' } },
    { label: 'They looked at them', options: { type: 'view' } },
  ],
};

function whatIsMissing(
  table: Table,
  columns: Columns,
  mapped: Map<string, number>,
  options: CheckedOptions,
): FileFault {
  const absent = [...options.map].find(([field]) => !mapped.has(field));
  if (absent) return unknown(table, `it has no column "${absent[1]}", which --map names for ${absent[0]}.`);
  const places = columns.placesFor(reviews, mapped);
  const hasUser = places.has('user') || places.has('email');
  const hasItem = ANY_ITEM.some((field) => places.has(field));
  if (hasUser && hasItem) {
    const types = places.has('type')
      ? 'the types in its first rows are none of view, cart and purchase'
      : 'nothing says what the users did';
    return unknown(
      table,
      `${types}. Give --type purchase, cart or view, or --event-words WORD=view, or name a column with --map rating=COLUMN or --map type=COLUMN.`,
      WHAT_USERS_DID,
    );
  }
  if (hasUser)
    return unknown(table, 'no column names the item. Give --map item=COLUMN, or sku= or name= in its place.');
  if (hasItem) {
    const catalogue = 'If it is a catalogue, give --format items.';
    return unknown(table, `no column names the user. Give --map user=COLUMN, or email=COLUMN. ${catalogue}`);
  }
  const example = table.hasHeader ? 'user=COLUMN,item=COLUMN,rating=COLUMN' : 'user=1,item=2,rating=3,time=4';
  return unknown(
    table,
    `its columns are not known. Name them, as in --map ${example}, or item= and title= for a catalogue.`,
  );
}

function unknown({ names, hasHeader }: Table, cause: string, question?: Question): FileFault {
  const shown = names.slice(0, 40).map((name) => name.slice(0, 40));
  const columns = hasHeader
    ? `Its columns are: ${shown.join(', ')}${names.length > shown.length ? ', …' : ''}`
    : `It has no header, and ${names.length === 1 ? '1 column' : `${names.length} columns`}`;
  return new FileFault('unknown_format', `${cause} ${columns}.`, undefined, question);
}
