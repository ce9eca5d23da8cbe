/** What settles how a file is read. The command's flags and the upload's parameters have the same spellings. */
import iconv from 'iconv-lite';
import { EVENT_TYPES, ORDER_STATUSES, ShopError, type EventType } from '../domain.js';
import type { DateOrder } from './cells/dates.js';
import type { DecimalMark } from './cells/numbers.js';
import { listOf, textOf } from './cells/text.js';
import type { Answer } from './faults.js';
import type { Overrides } from './guesses.js';
import { LAYOUTS } from './layouts/index.js';
import { plainName } from './read/records.js';

export interface ImportOptions {
  /** `field=Column`, with commas between them. */
  map?: string;
  format?: string;
  encoding?: string;
  /** The best rating of the file. */
  scale?: number;
  dateFormat?: string;
  decimalMark?: DecimalMark;
  /** The type of events whose file names none. */
  type?: EventType;
  /** Fail on the first bad row. */
  strict?: boolean;
  /** Names, ids or SKUs of lines that are fees, and of lines that are not, with commas between them. */
  fees?: string;
  notFees?: string;
  /** `Word=status` and `word=type`, with commas between them. */
  statuses?: string;
  eventWords?: string;
  /** The files are the whole catalogue: other items are retired. */
  replace?: boolean;
  /** Even where that is more than half of them. */
  force?: boolean;
  /** Where the file looks like a mended copy of an earlier one: whether that one's purchases go or stay. */
  earlier?: 'replace' | 'keep';
  /** The files' orders count, even where earlier files have had them cancelled or refunded. */
  overrule?: boolean;
  /** The answers that an earlier upload gave for the same headers are not used. */
  forget?: boolean;
  /** By a file's name, the options that hold for it alone. */
  perFile?: Record<string, Answer>;
  /** The storefront's address, from which the items' own are made. */
  shopUrl?: string;
}

export interface CheckedOptions extends Omit<ImportOptions, 'map' | 'dateFormat' | keyof Overrides> {
  overrides: Overrides;
  /** Field → a column's name or number. An empty one leaves the field unread. */
  map: Map<string, string>;
  dateOrder?: DateOrder;
}

const FIELDS = [...new Set(LAYOUTS.flatMap(({ columns }) => Object.keys(columns)))];
const OTHER_SPELLINGS: Record<string, string | undefined> = {
  ...{ userid: 'user', itemid: 'item', orderid: 'order', timestamp: 'time', date: 'time', event: 'type' },
  ...{ category: 'categories', imageurl: 'image', body: 'text' },
};

/** `--map ignore=COLUMN` may be given several times, so each gets a number. */
export const isIgnoring = (field: string): boolean => field.startsWith('ignore');

/** Of the two, `later` counts. Their maps are joined. */
export function joinOptions(earlier: ImportOptions, later: ImportOptions): ImportOptions {
  const given = Object.fromEntries(Object.entries(later).filter(([, value]) => value !== undefined));
  const named = [...parseMap(later.map ?? '').values()].filter(Boolean);
  const kept = [...parseMap(earlier.map ?? '')].filter(([, column]) => !named.includes(column));
  return { ...earlier, ...given, map: [spellMap(kept), later.map].filter(Boolean).join() || undefined };
}

export const spellMap = (pairs: [field: string, column: string][]): string =>
  pairs.map(([field, column]) => `${isIgnoring(field) ? 'ignore' : field}=${column}`).join();

export function checkOptions(given: ImportOptions): CheckedOptions {
  const { map = '', dateFormat, fees, notFees, statuses, eventWords, ...options } = given;
  const { format, encoding, perFile = {} } = options;
  for (const answer of Object.values(perFile)) checkOptions(answer);
  if (format !== undefined && !LAYOUTS.some(({ name }) => name === format)) {
    throw new ShopError('usage', `--format must be one of ${LAYOUTS.map(({ name }) => name).join(', ')}.`);
  }
  if (encoding && !iconv.encodingExists(encoding)) {
    throw new ShopError('usage', '--encoding must name an encoding, such as utf-8, windows-1252, gbk or shift_jis.');
  }
  const overrides = {
    fees: new Set(entriesOf(fees).map(plainName)),
    notFees: new Set(entriesOf(notFees).map(plainName)),
    statuses: parseMeanings('--statuses', statuses, ORDER_STATUSES),
    eventWords: parseMeanings('--event-words', eventWords, [...EVENT_TYPES, 'skip' as const]),
  };
  const dateOrder = dateFormat === undefined ? undefined : orderOf(dateFormat);
  return { ...options, map: parseMap(map), dateOrder, overrides };
}

/** Punctuation does not count, so a name's own commas can be left out. */
function entriesOf(list = ''): string[] {
  return listOf(list, /,/)
    .map((entry) => textOf(entry))
    .filter((entry) => plainName(entry) !== '');
}

function parseMeanings<T extends string>(flag: string, list: string | undefined, known: readonly T[]): Map<string, T> {
  return new Map(
    entriesOf(list).map((pair) => {
      const at = pair.lastIndexOf('=');
      const meaning = known.find((name) => name === plainName(pair.slice(at + 1)));
      if (at > 0 && meaning) return [plainName(pair.slice(0, at)), meaning];
      throw new ShopError('usage', `${flag} takes WORD=MEANING, not "${pair}". The meanings are ${known.join(', ')}.`);
    }),
  );
}

function parseMap(text: string): Map<string, string> {
  // A column's name may hold a comma.
  const pairs = text.split(/,(?=\s*\w+\s*=)/).filter((pair) => pair.trim() !== '');
  return new Map(
    pairs.map((pair, at) => {
      const [given, ...column] = pair.split('=');
      const wanted = OTHER_SPELLINGS[plainName(given)] ?? plainName(given);
      const field = wanted === 'ignore' ? `ignore${at}` : FIELDS.find((name) => name.toLowerCase() === wanted);
      if (field === undefined || column.length === 0) {
        throw new ShopError('usage', `--map takes FIELD=COLUMN, not "${pair}". The fields are ${FIELDS.join(', ')}.`);
      }
      return [field, column.join('=').trim()];
    }),
  );
}

/** Takes `dmy`, and also patterns such as `DD/MM/YYYY HH:mm` or `%d/%m/%Y`, of which only the order counts. */
function orderOf(format: string): DateOrder {
  const order = [...new Set(format.toLowerCase().replace(/[^dmy]/g, ''))].join('');
  if (order === 'dmy' || order === 'mdy' || order === 'ymd') return order;
  throw new ShopError('usage', '--date-format must be dmy, mdy or ymd, or a pattern such as DD/MM/YYYY.');
}
