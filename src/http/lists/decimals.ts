/**
 * Numbers as JSON, put together from ready digits. V8 puts the text of every number that it converts in the old
 * generation, which a busy server would then fill, and stop to collect, every few seconds.
 */
const THOUSAND = 1000;
const WHOLES = Array.from({ length: THOUSAND }, (_, whole) => String(whole));
const TRIPLES = WHOLES.map((whole) => whole.padStart(3, '0'));
const LAST_TRIPLES = TRIPLES.map((triple) => triple.replace(/0{1,3}$/, ''));

/** Rounded to `places` decimals, of at most six. What is not finite is `null`. */
export function decimal(value: number | null, places: number): string {
  if (value === null || !Number.isFinite(value)) return 'null';
  const units = Math.round(value * 10 ** places);
  const millionths = units * 10 ** (6 - places);
  if (millionths < 0 || millionths >= THOUSAND ** 3) return String(units / 10 ** places);
  const whole = WHOLES[(millionths / THOUSAND ** 2) | 0];
  const [high, low] = [((millionths / THOUSAND) | 0) % THOUSAND, (millionths | 0) % THOUSAND];
  if (low > 0) return `${whole}.${TRIPLES[high]}${LAST_TRIPLES[low]}`;
  return high > 0 ? `${whole}.${LAST_TRIPLES[high]}` : whole;
}
