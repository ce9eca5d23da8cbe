/** The items' attributes in memory. Plain data, so that a catalogue can be copied to a worker. */
import type { Attributes, ItemKey } from '../domain.js';
import { foldName } from './category-names.js';
import { acquire, type Dictionary, emptyDictionary, release } from './dictionary.js';

/** A text is folded. */
export type Scalar = string | number | boolean;

export interface AttributeTable {
  /** By folded name: the number of each item's value. */
  columns: Map<string, Map<ItemKey, number>>;
  /** By their JSON, as filters compare them. A single value is a list of one. */
  values: Dictionary<Scalar[]>;
}

export function emptyAttributes(): AttributeTable {
  return { columns: new Map(), values: emptyDictionary([]) };
}

export function foldScalar(value: Scalar): Scalar {
  return typeof value === 'string' ? foldName(value) : value;
}

export function clearAttributes({ columns, values }: AttributeTable, key: ItemKey): void {
  for (const [name, column] of columns) {
    release(values, column.get(key) ?? 0);
    if (column.delete(key) && column.size === 0) columns.delete(name);
  }
}

export function addAttributes({ columns, values }: AttributeTable, key: ItemKey, given: Attributes): void {
  for (const [name, value] of Object.entries(given)) {
    const folded = foldName(name);
    const column = columns.get(folded) ?? new Map<ItemKey, number>();
    // Two of an item's names may differ only in their case. The later one counts.
    release(values, column.get(key) ?? 0);
    const number = acquire(values, JSON.stringify(value), () => [value].flat().map(foldScalar));
    columns.set(folded, column.set(key, number));
  }
}

/** The item's values for those of the names that it has, as a JSON object. */
export function attributesJson({ columns, values }: AttributeTable, names: string[]): (key: ItemKey) => string {
  const asked = [...new Set(names)].map((name) => ({
    label: JSON.stringify(name),
    column: columns.get(foldName(name)),
  }));
  return (key) => {
    const members = asked.flatMap(({ label, column }) => {
      const number = column?.get(key);
      return number === undefined ? [] : `${label}:${values.keys[number]}`;
    });
    return `{${members.join()}}`;
  };
}
