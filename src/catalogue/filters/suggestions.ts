/** The names in a filter that the catalogue does not have, each with the one that was probably meant. */
import { distance } from 'fastest-levenshtein';
import type { Catalogue } from '../catalogue.js';
import { foldName, foldedLevelsOf } from '../category-names.js';
import { compileComparison, OWN_FIELDS } from './compile.js';
import { comparisonsOf, type Filter } from './parse.js';

export interface UnknownName {
  /** Null where the name is a field's, and otherwise the field that it is a value of. */
  field: string | null;
  name: string;
  suggestion: string | null;
}

/** Bounds on the work for one filter. */
const MOST = { values: 20, choices: 20_000, length: 100 };

function closestTo(name: string, choices: string[]): string | null {
  const folded = foldName(name).slice(0, MOST.length);
  let [best, least]: [string | null, number] = [null, Math.max(1, folded.length / 3) + 0.01];
  for (const choice of choices.slice(0, MOST.choices)) {
    const apart = distance(folded, foldName(choice).slice(0, MOST.length));
    if (apart < least) [best, least] = [choice, apart];
  }
  return best;
}

function valuesOf(catalogue: Catalogue, field: string): string[] {
  if (field === 'category') return catalogue.categories().map(({ name }) => name);
  if (field === 'brand') return catalogue.brands();
  const { columns, values } = catalogue.attributes;
  return [...new Set(columns.get(field)?.values())].flatMap((number) =>
    [JSON.parse(values.keys[number])].flat().map(String),
  );
}

export function unknownNames(catalogue: Catalogue, { condition, fields }: Filter): UnknownName[] {
  const known = [...OWN_FIELDS, ...catalogue.attributes.columns.keys()];
  const isKnown = (name: string): boolean => known.some((each) => foldName(each) === foldName(name));
  const unknownFields = [...new Set(fields.map(({ name }) => name))].filter((name) => !isKnown(name));
  const compared = comparisonsOf(condition).flatMap(({ left, operator, right }) =>
    'field' in left && 'values' in right && ['=', '!='].includes(operator) && isKnown(left.field)
      ? right.values.flatMap((name) => (typeof name === 'string' ? { field: left.field, name } : []))
      : [],
  );
  const unknownValues = compared.slice(0, MOST.values).filter(({ field, name }) => {
    const passes = compileComparison(catalogue, {
      left: { field },
      operator: '=',
      right: { values: [name] },
      text: '',
    });
    return !catalogue.keys.some(passes);
  });
  return [
    ...unknownFields.map((name) => ({ field: null, name, suggestion: closestTo(name, known) })),
    ...unknownValues.map(({ field, name }) => {
      const last = foldName(field) === 'category' ? (foldedLevelsOf(name).at(-1) ?? name) : name;
      return { field, name, suggestion: closestTo(last, valuesOf(catalogue, foldName(field))) };
    }),
  ];
}
