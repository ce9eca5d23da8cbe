/** What settles how a file is read. The command's flags and the upload's parameters have the same spellings. */
import iconv from 'iconv-lite';
import { ShopError, type EventType } from '../domain.js';
import type { DateOrder } from './cells/dates.js';
import type { DecimalMark } from './cells/numbers.js';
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
}

export interface CheckedOptions extends Omit<ImportOptions, 'map' | 'dateFormat'> {
  /** Field → a column's name or number. An empty one leaves the field unread. */
  map: Map<string, string>;
  dateOrder?: DateOrder;
}

const FIELDS = [...new Set(LAYOUTS.flatMap(({ columns }) => Object.keys(columns)))];
const OTHER_SPELLINGS: Record<string, string | undefined> = {
  ...{ userid: 'user', itemid: 'item', orderid: 'order', timestamp: 'time', date: 'time', event: 'type' },
  ...{ category: 'categories', imageurl: 'image', body: 'text' },
};

export function checkOptions({ map = '', dateFormat, ...options }: ImportOptions): CheckedOptions {
  const { format, encoding } = options;
  if (format !== undefined && !LAYOUTS.some(({ name }) => name === format)) {
    throw new ShopError('usage', `--format must be one of ${LAYOUTS.map(({ name }) => name).join(', ')}.`);
  }
  if (encoding && !iconv.encodingExists(encoding)) {
    throw new ShopError('usage', '--encoding must name an encoding, such as utf-8, windows-1252, gbk or shift_jis.');
  }
  return { ...options, map: parseMap(map), dateOrder: dateFormat === undefined ? undefined : orderOf(dateFormat) };
}

function parseMap(text: string): Map<string, string> {
  // A column's name may hold a comma.
  const pairs = text.split(/,(?=\s*\w+\s*=)/).filter((pair) => pair.trim() !== '');
  return new Map(
    pairs.map((pair) => {
      const [given, ...column] = pair.split('=');
      const wanted = OTHER_SPELLINGS[plainName(given)] ?? plainName(given);
      const field = FIELDS.find((name) => name.toLowerCase() === wanted);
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
