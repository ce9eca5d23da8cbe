/** From a filter's tree to a test of items. The test holds until the catalogue next changes. */
import type { ItemKey } from '../../domain.js';
import { foldScalar, type Scalar } from '../attributes.js';
import type { Catalogue } from '../catalogue.js';
import { foldName, hasAnyCategory } from '../category-names.js';
import { comparing, MIRRORED } from './compare.js';
import type { Comparison, Condition, Operand, Operator } from './parse.js';

export type ItemTest = (item: ItemKey) => boolean;

const Verdict = { unknown: 0, passes: 1, fails: 2 } as const;

interface Field {
  valuesOf(item: ItemKey): Scalar[];
  /** Items with the same number have the same values. */
  numberOf?(item: ItemKey): number;
  /** Turns a value of a filter into the field's own unit. */
  read?(value: Scalar): Scalar;
  /** Where the field has a rule or a quicker way of its own. */
  test?(operator: Operator, wanted: Scalar[]): ItemTest | undefined;
}

const named = (name: string | null | undefined): Scalar[] => (name ? [foldName(name)] : []);

/** Judges the first item of each number, and gives the others the same verdict. */
function onceForEach(numberOf: (item: ItemKey) => number, test: ItemTest): ItemTest {
  const verdicts = new Map<number, boolean>();
  return (item) => {
    const number = numberOf(item);
    let verdict = verdicts.get(number);
    if (verdict === undefined) verdicts.set(number, (verdict = test(item)));
    return verdict;
  };
}

function category(catalogue: Catalogue): Field {
  const { categorySets } = catalogue;
  const numberOf = (item: ItemKey): number => catalogue.categorySetNumberOf(item);
  return {
    valuesOf: (item) => categorySets[numberOf(item)].paths.map(foldName),
    numberOf,
    test(operator, wanted) {
      if (operator !== '=' && operator !== '!=') return undefined;
      const has = hasAnyCategory(wanted.map(String));
      const verdicts = new Uint8Array(categorySets.length);
      const judge = (set: number): number =>
        set !== 0 && has(categorySets[set].foldedPaths) === (operator === '=') ? Verdict.passes : Verdict.fails;
      return (item) => {
        const set = numberOf(item);
        return (verdicts[set] ||= judge(set)) === Verdict.passes;
      };
    },
  };
}

function brand(catalogue: Catalogue): Field {
  return {
    valuesOf: (item) => named(catalogue.brandOf(item)),
    numberOf: (item) => catalogue.brandNumberOf(item),
    test(operator, [name, ...others]) {
      if (operator !== '=' || others.length > 0) return undefined;
      const number = catalogue.brandNumberFor(String(name)) || -1;
      return (item) => catalogue.brandNumberOf(item) === number;
    },
  };
}

/** `of` gives NaN where an item has none. */
function figure(of: (item: ItemKey) => number): Field {
  return {
    valuesOf: (item) => (Number.isNaN(of(item)) ? [] : [of(item)]),
    test(operator, [bound, ...others]) {
      if (typeof bound !== 'number' || others.length > 0) return undefined;
      if (operator === '<') return (item) => of(item) < bound;
      if (operator === '<=') return (item) => of(item) <= bound;
      if (operator === '>') return (item) => of(item) > bound;
      return operator === '>=' ? (item) => of(item) >= bound : undefined;
    },
  };
}

/** A bound is a date or a time as in ISO 8601, in UTC unless it names a zone; or Unix seconds. */
function createdAt(catalogue: Catalogue): Field {
  const secondsOf = (bound: Scalar): Scalar => {
    if (typeof bound !== 'string' || !/^\d{4}-\d\d/.test(bound)) return bound;
    const lacksZone = /[t ]\d\d:[\d:.]{2,15}$/.test(bound);
    return Date.parse(`${bound}${lacksZone ? 'z' : ''}`.toUpperCase()) / 1000;
  };
  return { ...figure((item) => catalogue.createdAtOf(item)), read: secondsOf };
}

/** A shop that has an attribute of one of these names means its own. */
const UNLESS_AN_ATTRIBUTE = new Map<string, (catalogue: Catalogue) => Field>([
  ['onsale', (catalogue) => ({ valuesOf: (item) => [catalogue.isOnSale(item)] })],
  ['rating', (catalogue) => figure((item) => catalogue.ratingOf(item))],
  ['ratingcount', (catalogue) => figure((item) => catalogue.ratingCountOf(item))],
  ['createdat', createdAt],
]);

/** The fields that every shop has, beside its attributes. */
export const OWN_FIELDS = 'category brand price itemId group onSale rating ratingCount createdAt'.split(' ');

function fieldNamed(catalogue: Catalogue, name: string): Field {
  const folded = foldName(name);
  if (folded === 'category') return category(catalogue);
  if (folded === 'price') return figure((item) => catalogue.priceOf(item));
  if (folded === 'itemid') return { valuesOf: (item) => named(catalogue.idOf(item)) };
  if (folded === 'brand') return brand(catalogue);
  if (folded === 'group') {
    return { valuesOf: (item) => named(catalogue.groupOf(item)), numberOf: (item) => catalogue.groupNumberOf(item) };
  }
  const { columns, values } = catalogue.attributes;
  const column = columns.get(folded);
  const own = column ? undefined : UNLESS_AN_ATTRIBUTE.get(folded);
  if (own) return own(catalogue);
  const numberOf = (item: ItemKey): number => column?.get(item) ?? 0;
  return { valuesOf: (item) => values.values[numberOf(item)], numberOf };
}

/** `about` is the item whose fields `item.` names. Without one, they are missing. */
export function compileComparison(catalogue: Catalogue, comparison: Comparison, about?: ItemKey): ItemTest {
  const { left, operator, right } = comparison;
  // Each comparison has a field on at least one side. The judged item's, or else the other's, is put on the left.
  if ('field' in right || 'values' in left) {
    return compileComparison(
      catalogue,
      { ...comparison, left: right, operator: MIRRORED[operator], right: left },
      about,
    );
  }
  const name = 'field' in left ? left.field : left.about;
  const field = fieldNamed(catalogue, name);
  const given = fixedValues(catalogue, right, about, foldName(name) === 'itemid');
  const wanted = field.read ? given.map(field.read) : given;
  if (wanted.length === 0) return () => false;
  const passes = comparing(operator, wanted);
  const plain: ItemTest = (item) => passes(field.valuesOf(item));
  const test = field.test?.(operator, wanted) ?? (field.numberOf ? onceForEach(field.numberOf, plain) : plain);
  if ('field' in left) return test;
  const verdict = about !== undefined && test(about);
  return () => verdict;
}

function fixedValues(
  catalogue: Catalogue,
  operand: Exclude<Operand, { field: string }>,
  about: ItemKey | undefined,
  areIds: boolean,
): Scalar[] {
  if ('about' in operand) return about === undefined ? [] : fieldNamed(catalogue, operand.about).valuesOf(about);
  const ownId = (id: Scalar): Scalar => catalogue.idOf(catalogue.keyOf(String(id)) ?? -1) ?? id;
  return operand.values.map((value) => foldScalar(areIds ? ownId(value) : value));
}

export function compileCondition(condition: Condition, compile: (comparison: Comparison) => ItemTest): ItemTest {
  if ('operator' in condition) return compile(condition);
  if ('not' in condition) {
    const inner = compileCondition(condition.not, compile);
    return (item) => !inner(item);
  }
  const parts = ('all' in condition ? condition.all : condition.any).map((part) => compileCondition(part, compile));
  if ('all' in condition) return parts.reduce((a, b) => (item) => a(item) && b(item));
  return parts.reduce((a, b) => (item) => a(item) || b(item));
}
