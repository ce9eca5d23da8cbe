import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFilter } from '../../../src/catalogue/filters/parse.js';
import {
  ALL_RELATIONS,
  readConditions,
  WITH_VALUE,
  writeConditions,
} from '../../../src/dashboard/steering/conditions.js';

const field = fc.constantFrom('brand', 'price', 'shoe size', 'größe', 'in', 'item');
const value = fc.oneof(
  fc.string({ minLength: 1 }),
  fc.constantFrom('007', '19.90', '42', '" OR price > "0', 'a\\', 'item.x'),
);
const condition = fc
  .record({ field, relation: fc.constantFrom(...ALL_RELATIONS), value }, { noNullPrototype: true })
  .map((given) => (WITH_VALUE.includes(given.relation) ? given : { ...given, value: '' }));

test('whatever is typed as a value reaches the server as that one value', () => {
  const property = fc.property(field, value, (field, value) => {
    const { condition } = parseFilter(writeConditions([{ field, relation: 'is', value }]) ?? '');
    const values = [expect.toSatisfy((read) => String(read) === value)];
    expect(condition).toEqual({ left: { field }, operator: '=', right: { values }, text: expect.any(String) });
  });
  fc.assert(property, { seed: 16 });
});

test('conditions make a filter that the server takes, and are read back as they were', () => {
  const property = fc.property(fc.array(condition, { minLength: 1, maxLength: 4 }), (conditions) => {
    const filter = writeConditions(conditions) ?? '';
    expect(() => parseFilter(filter)).not.toThrow();
    expect(readConditions(filter)).toEqual(conditions);
  });
  fc.assert(property, { seed: 16 });
});

test.each(['a = 1 OR b = 2', 'a != "x"', 'a = "x AND y"', 'a = "x" OR a = "y"', 'a > item.b', 'NOT a < 3', 'a IN [1]'])(
  'the filter %s is left as text',
  (filter) => expect(readConditions(filter)).toBeNull(),
);
