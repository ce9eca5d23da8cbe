/** What the merchant has said about each file of one upload. */
import type { Schemas } from '../../../client/index.js';

export type Answer = Schemas['ImportQuestion']['answers'][number]['options'];
export type Answers = Partial<Record<string, Answer>>;

const pairsOf = (map = ''): string[][] =>
  map.split(/,(?=\w+=)/).flatMap((pair) => (pair ? [[pair.split('=', 1)[0], pair.slice(pair.indexOf('=') + 1)]] : []));

/** A later answer about a field or a column takes the place of an earlier one. */
export function withAnswer(answers: Answers, file: string, answer: Answer): Answers {
  const before = Object.hasOwn(answers, file) ? answers[file] : undefined;
  const given = pairsOf(answer.map);
  const kept = pairsOf(before?.map).filter(([field, column]) =>
    given.every(([other, its]) => (field === 'ignore' || field !== other) && (column === '' || column !== its)),
  );
  const map = [...kept, ...given].map((pair) => pair.join('=')).join() || undefined;
  return { ...answers, [file]: { ...before, ...answer, map } };
}

/** By its name, which the next file may have in another place; by its number where the name would not do. */
export function columnOf(names: string[], place: number): string {
  const name = names[place];
  const isPlain = /^[^=,\s][^=,]{0,99}$/.test(name) && names.indexOf(name) === names.lastIndexOf(name);
  return isPlain ? name : String(place + 1);
}

/** A file that is not recognised yet has no reading in which an answer would show. */
export const fieldOf = (answer: Answer | undefined, column: string): string | undefined =>
  pairsOf(answer?.map).find(([, named]) => named === column)?.[0];
