import fc from 'fast-check';
import { expect, it } from 'vitest';
import { comparing } from '../../../src/catalogue/filters/compare.js';
import { FilterFault, parseFilter } from '../../../src/catalogue/filters/parse.js';
import { selectionOf, Selections } from '../../../src/catalogue/filters/selection.js';
import { catalogueWith, item } from '../../support/fitted-shop.js';

const ITEMS = [
  {
    categories: ['Outdoors > Tents'],
    brand: 'Peak',
    price: 200,
    attributes: { Color: 'Red', tags: ['light', 'new'], size: '9' },
  },
  {
    categories: ['Outdoors > Stoves', 'Sale'],
    brand: 'PEAK',
    price: 40,
    attributes: { color: 'blue', tags: ['new'], size: 10 },
  },
  {
    categories: ['Outdoors > Tents'],
    price: 300,
    group: 'Dome',
    attributes: { 'made in': 'Ünye', waterproof: true, tags: [] },
  },
  { aliases: ['SKU-4'] },
].map((fields, at) => item(at + 1, fields));
const catalogue = catalogueWith(ITEMS);
const passing = (text: string, about?: number) =>
  [1, 2, 3, 4].filter(selectionOf(catalogue, parseFilter(text).condition, about).passes);

it.each<[string, number[]]>([
  ['color = "red" AND price < 250 AND NOT category IN ["Sale", "Gift cards"]', [1]],
  ['color != "red"', [2]],
  ['price = "40.00"', [2]],
  ['size = 9.0 OR size = "10.0"', [1, 2]],
  ['size = "09"', []],
  ['size < [3, "10", 7]', [1]],
  ['NOT color = "red"', [2, 3, 4]],
  ['color not in ["red"]', [2]],
  ['category = "outdoors>TENTS" or category = "Sale" and price > 50', [1, 3]],
  ['category != "Tents"', [2]],
  ['tags = "new" AND tags != "light"', [2]],
  ['size < 10', [1]],
  ['size = 9 OR size = "10"', [1, 2]],
  ['100 < price', [1, 3]],
  ['price IN [40, 3e2]', [2, 3]],
  ["`made in` = 'ünye' AND waterproof = TRUE AND group = 'dome'", [3]],
  ['itemId IN ["ITEM-1", "SKU-4"]', [1, 4]],
  ['notes = "a \\" b" OR android = 1 OR inch IN []', []],
  ['__proto__ = "x" OR constructor != "x"', []],
  ['brand = item.brand AND price < item.price', [2]],
  ['tags = item.tags', [1, 2]],
  ['category = item.category', [1, 3]],
  ['item.color = "red" AND price > 250', [3]],
  ['group != item.group', []],
])('%s passes %j, beside the first item', (text, items) => {
  expect(passing(text, 1)).toEqual(items);
});

it.each<[string, number, string]>([
  ['', 1, 'end of input'],
  ['price <', 8, 'a value'],
  ['price == 5', 8, 'a value'],
  ['price < 5 brand = "x"', 11, 'AND'],
  ['(price < 5', 11, '")"'],
  ['color = red', 1, 'in quotes'],
  ['"color" = "red"', 1, 'without quotes'],
  ['process.exit(1)', 8, 'an operator'],
  [`${'('.repeat(21)}a = 1${')'.repeat(21)}`, 22, '20 levels'],
  [`${'NOT '.repeat(2000)}a = 1`, 84, '20 levels'],
  [Array(51).fill('a = 1').join(' OR '), 451, '50 comparisons'],
  [`a = "${'x'.repeat(10_000)}"`, 10_001, '10000 characters'],
])('refuses faulty filter %# with its place', (text, position, fault) => {
  expect(() => parseFilter(text)).toThrow(
    expect.objectContaining({ code: 'invalid_filter', position, fault: expect.stringContaining(fault) }),
  );
});

it('gives any text a tree or a fault', () => {
  const words = fc.constantFrom(...'( ) [ ] , " \' \\ ` = != < NOT AND OR IN item. a 1 - . e true'.split(' '), ' ');
  const property = fc.property(fc.array(words, { maxLength: 12 }), (parts) => {
    try {
      expect(passing(parts.join(''), 1)).toBeInstanceOf(Array);
    } catch (error) {
      expect(error).toBeInstanceOf(FilterFault);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 3000 });
});

it('agrees with a plain evaluator on any filter and any items', () => {
  const word = fc.constantFrom('a', 'A', 'b', 'c"\\');
  const number = fc.integer({ min: -1, max: 3 });
  const maybe = (value) => fc.option(value, { nil: undefined });
  const facts = fc.record({
    brand: maybe(word),
    price: maybe(fc.nat(3)),
    size: maybe(number),
    tags: maybe(fc.array(word, { maxLength: 2 })),
  });
  const side = (field: string, value) => fc.oneof(fc.array(value, { maxLength: 3 }), fc.constant(`item.${field}`));
  const comparison = fc.oneof(
    ...[
      ['brand', word],
      ['tags', word],
      ['price', number],
      ['size', number],
    ].map(([field, value]) =>
      fc.record({
        field: fc.constant(field),
        operator: fc.constantFrom('=', '!=', '<', '<=', '>', '>='),
        right: side(field, value),
      }),
    ),
  );
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      comparison,
      fc.record({ not: tie('tree') }),
      fc.record({ join: fc.constantFrom('AND', 'OR'), a: tie('tree'), b: tie('tree') }),
    ),
  }));

  // Parentheses stand only where precedence needs them.
  const spell = (part, within = ''): string => {
    if (part.not) return `NOT ${spell(part.not, 'NOT')}`;
    if (part.field)
      return `${part.field}${part.operator}${typeof part.right === 'string' ? part.right : JSON.stringify(part.right.length === 1 ? part.right[0] : part.right)}`;
    const text = `${spell(part.a, part.join)} ${part.join} ${spell(part.b, part.join)}`;
    return within === 'NOT' || (within === 'AND' && part.join === 'OR') ? `(${text})` : text;
  };
  const valuesOf = (value) => [value ?? []].flat().map((one) => (typeof one === 'string' ? one.toLowerCase() : one));
  const holds = (part, own, about): boolean => {
    if (part.not) return !holds(part.not, own, about);
    if (part.join) return [part.a, part.b][part.join === 'AND' ? 'every' : 'some']((inner) => holds(inner, own, about));
    const right = valuesOf(typeof part.right === 'string' ? about[part.field] : part.right);
    const pairs = valuesOf(own[part.field]).flatMap((a) =>
      right.map(
        (b) => ({ '=': a === b, '!=': a !== b, '<': a < b, '<=': a <= b, '>': a > b, '>=': a >= b })[part.operator],
      ),
    );
    return pairs.length > 0 && (part.operator === '!=' ? !pairs.includes(false) : pairs.includes(true));
  };

  const property = fc.property(fc.array(facts, { minLength: 1, maxLength: 6 }), tree, (items, filter) => {
    const shop = catalogueWith(
      items.map(({ brand = null, price = null, ...attributes }, at) =>
        item(at + 1, { brand, price, attributes: JSON.parse(JSON.stringify(attributes)) }),
      ),
    );
    const expected = items.flatMap((own, at) => (holds(filter, own, items[0]) ? [at + 1] : []));
    const selection = new Selections(shop).of({ filter: spell(filter) }, 1);
    expect(items.map((_, at) => at + 1).filter(selection.passes)).toEqual(expected);
    expect(selection.members()).toEqual(expected);
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
});

it('follows the catalogue as it changes', () => {
  const shop = catalogueWith(ITEMS);
  const selections = new Selections(shop);
  expect(selections.of({ filter: 'color = "red"' }).members()).toEqual([1]);
  shop.upsert(item(1, {}));
  shop.upsert(item(5, { attributes: { color: 'red' } }));
  expect(selections.of({ filter: 'color = "red"' }).members()).toEqual([5]);
});

it('reads no more of a long list of bounds than of a short one', () => {
  let reads = 0;
  const passes = comparing(
    '<',
    Array.from({ length: 2490 }, (_, at) => `t${at}`),
  );
  const counted = { valueOf: () => (reads++, NaN) };
  expect([passes(['zzz']), passes(['a']), passes([counted])]).toEqual([false, true, false]);
  expect(reads).toBeLessThan(4);
});
