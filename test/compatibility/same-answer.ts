import { expect } from 'vitest';

/** What differs from one request to the next, or is opaque. */
const NOT_STORED = ['recommendationId', 'nextCursor'];

/** The fields that the kernel computes, which processors round differently. Stars are given to two decimals. */
const TOLERANCES: Partial<Record<string, number>> = { score: 1e-3, predictedRating: 0.011, rating: 0.011 };

interface ListItem {
  itemId: string;
  score: number;
}

const isList = (value: unknown[]): value is ListItem[] => value.every((entry) => 'score' in Object(entry));

/** A list becomes its scores in order, and its items by id. So two may change places only if they all but tie. */
function comparable(value: unknown, leaf: (value: unknown, name: string) => unknown, name = ''): unknown {
  if (typeof value !== 'object' || value === null) return leaf(value, name);
  if (!Array.isArray(value)) {
    const fields = Object.entries(value).filter(([field]) => !NOT_STORED.includes(field));
    return Object.fromEntries(fields.map(([field, inner]) => [field, comparable(inner, leaf, field)]));
  }
  if (!isList(value)) return value.map((entry) => comparable(entry, leaf));
  return {
    scores: value.map(({ score }) => leaf(score, 'score')),
    byId: Object.fromEntries(value.map((item) => [item.itemId, comparable(item, leaf)])),
  };
}

function nearly(value: unknown, name: string): unknown {
  const tolerance = TOLERANCES[name];
  return tolerance && typeof value === 'number' ? expect.closeTo(value, -Math.log10(2 * tolerance)) : value;
}

/** The reply holds all that was recorded, but for rounding. It may have new fields. */
export function expectSameAnswer(reply: unknown, recorded: unknown, question?: string): void {
  expect({ answer: comparable(reply, (same) => same) }, question).toMatchObject({
    answer: comparable(recorded, nearly),
  });
}
