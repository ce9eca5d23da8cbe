/** Times as files spell them. One that names no zone is in UTC. */
import { readTime } from '../fields.js';
import { plainDigits } from './numbers.js';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** For each month, its names and their short forms in the languages whose headers are known. */
const MONTHS = [
  'january jänner januar janvier enero gennaio janeiro januari',
  'february februar février febrero febbraio fevereiro februari',
  'march märz mrz mars marzo março maart mrt',
  'april avril abril aprile',
  'may mai mayo maggio maio mei',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august août agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember décembre diciembre dicembre dezembro',
].map((names) => names.split(' '));
/** Hours east of UTC. */
const ZONES: Record<string, number | undefined> = {
  ...{ z: 0, ut: 0, utc: 0, gmt: 0, bst: 1, cet: 1, cest: 2, eet: 2, eest: 3, jst: 9, aest: 10, aedt: 11 },
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
};

const LONGEST = 80;
const CLOCK =
  /(?:^|[ ,t]{1,4})(?:at )?(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:\s*([ap])\.?m\b\.?)?(?:\s*([a-z]{1,4})(?![a-z]))?(?:\s*([+-])(\d\d?):?(\d\d)?(?!\d))?/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/;
const YEAR_LAST = /^(\d\d?)([./-]) ?(\d\d?)\2 ?(?:\d{4}|\d\d)(?!\d)/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(\d\d)Z?)?$/;
const NUMBER = /^-?\d+([.,]\d+)?(e\+?\d+)?$/i;

/** A spreadsheet counts days from 30 December 1899. These are the years 1970 to 2099. */
const FIRST_SERIAL_DAY = 25_569;
const LAST_SERIAL_DAY = 73_051;

export function isSerialDay(cell: unknown): boolean {
  const days = Number(String(cell).replace(',', '.'));
  return days >= FIRST_SERIAL_DAY && days <= LAST_SERIAL_DAY;
}

/** For a date such as 03/04/2026, the order that its numbers prove, or else `either`. Undefined for other spellings. */
export function orderShownBy(text: string): DateOrder | 'either' | undefined {
  const match = YEAR_LAST.exec(text.length > LONGEST ? '' : text.toLowerCase().replace(WEEKDAY, ''));
  if (!match) return undefined;
  const [first, second] = [Number(match[1]), Number(match[3])];
  if (first === second || Math.min(first, second) > 12 || Math.max(first, second) > 31) return undefined;
  return first > 12 ? 'dmy' : second > 12 ? 'mdy' : 'either';
}

/** Unix milliseconds. Null for 0 and -1, which files write for "unknown", and undefined for what is no time. */
export function readDate(cell: string | number, order?: DateOrder, serialDays = false): number | null | undefined {
  const text = String(cell);
  // Most times of a large file are Unix seconds of this century.
  const seconds = text.length === 10 ? plainDigits(text) : -1;
  if (seconds >= 1e9 && seconds < 4e9) return 1000 * seconds;
  if (text.length > LONGEST) return undefined;
  const compact = text.length === 8 || text.length >= 14 ? COMPACT.exec(text) : null;
  if (compact) {
    const [, year, month, day, hour = '00', minute = '00', second = '00'] = compact;
    return readTime(`${year}-${month}-${day}T${hour}:${minute}:${second}`);
  }
  const plain = plainDigits(text);
  if (plain >= 0) return fromNumber(plain, serialDays);
  if (NUMBER.test(text)) return fromNumber(Number(text.replace(',', '.')), serialDays);
  return readTime(text) ?? fromWords(text.normalize('NFKC').toLowerCase().replace(/\s+/g, ' '), order);
}

function fromNumber(value: number, serialDays: boolean): number | null | undefined {
  if (value <= 0) return value === 0 || value === -1 ? null : undefined;
  if (serialDays && value <= LAST_SERIAL_DAY) return Math.round((value - FIRST_SERIAL_DAY) * 86_400) * 1000;
  // Nanoseconds and microseconds.
  return readTime(value >= 1e17 ? value / 1e6 : value >= 1e14 ? value / 1e3 : value);
}

function fromWords(words: string, order?: DateOrder): number | undefined {
  const text = words
    .replace(WEEKDAY, '')
    .replace(/ ?\((?:[a-z ]+|(?:utc|gmt)[+\d:-]+)\)$/, (note) => note.replace(/[^+\d:-]/g, ''))
    .replace(/ (?:de|à|um|uhr)(?= |$)/g, '');
  const clock = CLOCK.exec(text);
  const day = dayOf(clock ? text.replace(CLOCK, ' ') : text, order);
  if (day === undefined) return undefined;
  if (!clock) return readTime(day);
  const [, hours, minute, second = '00', fraction = '0', half, zone = 'z', sign, zoneHour, zoneMinute = '00'] = clock;
  const east = ZONES[zone];
  if (east === undefined || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : hours;
  const offset = sign ? `${sign}${two(zoneHour)}:${zoneMinute}` : `${east < 0 ? '-' : '+'}${two(Math.abs(east))}:00`;
  return readTime(`${day}T${two(hour)}:${minute}:${second}.${fraction}${offset}`);
}

/** As `2026-03-04`. */
function dayOf(text: string, order?: DateOrder): string | undefined {
  const parts = text
    .replace(/(\d)(st|nd|rd|th)\b/, '$1')
    .split(/[\s,./年月日-]+/)
    .filter(Boolean);
  if (parts.length !== 3) return undefined;
  const named = parts.findIndex((part) => monthOf(part) > 0);
  let shown = order;
  if (parts[0].length === 4 && named !== 0) shown = 'ymd';
  else if (named >= 0) shown = named === 0 ? 'mdy' : 'dmy';
  // Amazon's "02 28, 2014".
  else if (/^\d\d \d\d?, \d{4}$/.test(text)) shown = 'mdy';
  else if (Number(parts[0]) === Number(parts[1])) shown ??= 'dmy';
  if (shown === undefined) return undefined;
  if (named >= 0) parts[named] = String(monthOf(parts[named]));
  const [year, month, day] = [...'ymd'].map((letter) => parts[shown.indexOf(letter)]);
  const century = year.length === 2 ? (Number(year) < 70 ? '20' : '19') : '';
  return `${century}${year}-${two(month)}-${two(day)}`;
}

/** From 1. It is 0 for a word that begins the name of no month, or of two. */
function monthOf(word: string): number {
  if (word.length < 3 || word < 'a') return 0;
  const fits = (names: string[]): boolean => names.some((name) => name.startsWith(word));
  const first = MONTHS.findIndex(fits);
  return first === MONTHS.findLastIndex(fits) ? first + 1 : 0;
}

function two(digits: string | number): string {
  return String(digits).padStart(2, '0');
}
