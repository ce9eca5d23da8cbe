/** What the operators of a filter mean. Each side is a list of values: one for most fields, none for a missing one. */
import type { Scalar } from '../attributes.js';
import type { Operator } from './parse.js';

/** Files give numbers as text, so `42` and `"42"` are equal, and `"9"` is below `"10"`. */
function asNumber(value: Scalar): number {
  return typeof value === 'boolean' || value === '' ? NaN : Number(value);
}

/** Below, at or above 0. NaN for values that have no order, such as a word and a number. */
function difference(a: Scalar, b: Scalar): number {
  const between = asNumber(a) - asNumber(b);
  if (!Number.isNaN(between) || typeof a !== 'string' || typeof b !== 'string') return between;
  return a < b ? -1 : a > b ? 1 : 0;
}

const IN_ORDER = {
  '<': (by: number) => by < 0,
  '<=': (by: number) => by <= 0,
  '>': (by: number) => by > 0,
  '>=': (by: number) => by >= 0,
};

export const MIRRORED: Record<Operator, Operator> = {
  '=': '=',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

/** A number equals any text that spells it, as `"19.90"` spells 19.9. Two texts must be the same, since `"007"` may be an id. */
function equalsAny(wanted: Scalar[]): (value: Scalar) => boolean {
  const texts = new Set(wanted.map(String));
  const numbers = new Set(wanted.filter((value) => typeof value === 'number'));
  const spelled = new Set(wanted.map(asNumber));
  return (value) =>
    texts.has(String(value)) ||
    (typeof value === 'number' ? spelled.has(value) : numbers.size > 0 && numbers.has(asNumber(value)));
}

/** Of many bounds, those that are easiest to pass: as a number, as a text, and as a text that is no number. */
function loosestOf(bounds: Scalar[], operator: keyof typeof IN_ORDER): Scalar[] {
  const place = operator.startsWith('<') ? -1 : 0;
  const numbers = bounds.filter((bound) => !Number.isNaN(asNumber(bound))).sort(difference);
  const texts = bounds.filter((bound) => typeof bound === 'string').sort();
  const words = texts.filter((text) => Number.isNaN(asNumber(text)));
  return [...new Set([numbers, texts, words].flatMap((sorted) => sorted.at(place) ?? []))];
}

/** The test `values OPERATOR wanted`. Between lists, `=` means that they share a value, and `!=` that they share none. */
export function comparing(operator: Operator, wanted: Scalar[]): (values: Scalar[]) => boolean {
  if (operator === '=' || operator === '!=') {
    const isWanted = equalsAny(wanted);
    return (values) => values.length > 0 && values.some(isWanted) === (operator === '=');
  }
  const [inOrder, bounds] = [IN_ORDER[operator], loosestOf(wanted, operator)];
  return (values) => values.some((value) => bounds.some((bound) => inOrder(difference(value, bound))));
}
