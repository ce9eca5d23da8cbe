import type { ItemText } from '../domain.js';
import { levelsOf } from './terms.js';

/** The categories of a catalogue, numbered from the most used. Spellings that differ in case or spacing are one. */
export interface CategoryLabels {
  /** The most used spelling of each. */
  names: string[];
  /** Item r has the categories from `offsets[r]` up to `offsets[r + 1]`. */
  offsets: Uint32Array;
  labels: Int32Array;
}

/** A category of more than this share of the items says nothing about one that has others too. */
const NEARLY_ALL = 0.9;

export function labelCategories(texts: ItemText[]): CategoryLabels {
  const uses = new Map<string, number>();
  for (const { categories } of texts) for (const name of categories) uses.set(name, (uses.get(name) ?? 0) + 1);

  const groups = new Map<string, { spellings: string[]; uses: number }>();
  for (const [name, count] of [...uses].sort((a, b) => b[1] - a[1])) {
    const key = levelsOf(name).join('>').toLowerCase();
    const group = groups.get(key) ?? { spellings: [], uses: 0 };
    groups.set(key, group);
    group.spellings.push(name);
    group.uses += count;
  }
  const ranked = [...groups.values()].sort((a, b) => b.uses - a.uses);
  const labelOf = new Map(ranked.flatMap(({ spellings }, label) => spellings.map((name) => [name, label])));

  const offsets = new Uint32Array(texts.length + 1);
  const labels: number[] = [];
  texts.forEach(({ categories }, item) => {
    const all = [...new Set(categories.map((name) => labelOf.get(name) ?? 0))];
    const telling = all.filter((label) => ranked[label].uses <= NEARLY_ALL * texts.length);
    for (const label of telling.length > 0 ? telling : all) labels.push(label);
    offsets[item + 1] = labels.length;
  });
  return { names: ranked.map(({ spellings }) => spellings[0]), offsets, labels: Int32Array.from(labels) };
}
