/** An experiment's variants, and who gets which. */
import { hash } from 'node:crypto';
import type { Placement } from '../placements/placement.js';

/** It overrides fields of the experiment's placement. */
export interface Variant extends Partial<Placement> {
  name: string;
  weight?: number;
  /** The fields that go back to their defaults. */
  reset?: Exclude<keyof Placement, 'list'>[];
}

export const weightOf = ({ weight = 1 }: Pick<Variant, 'weight'>): number => weight;

export function underVariant<Given extends Placement>(placement: Given, variant: Variant): Given {
  const { name, weight, reset = [], ...overrides } = variant;
  const kept = { ...placement };
  for (const field of reset) delete kept[field];
  return { ...kept, ...overrides };
}

/** The place of a shopper's variant: the same on every server, and unrelated to that in any other experiment. */
export function assignVariant({ salt, variants }: { salt: string; variants: Variant[] }, shopper: string): number {
  const draw = parseInt(hash('sha256', `${salt} ${shopper}`).slice(0, 12), 16) / 2 ** 48;
  let left = draw * variants.reduce((sum, variant) => sum + weightOf(variant), 0);
  return Math.max(
    0,
    variants.findIndex((variant) => (left -= weightOf(variant)) < 0),
  );
}

/** A shopper's variant, and the placement as it has it. `stored` is the place of the variant that they have already seen. */
export function underExperiment<Given extends Placement>(
  placement: Given,
  experiment: { salt: string; variants: Variant[] },
  shopper: string,
  stored = assignVariant(experiment, shopper),
): { placement: Given; variant: string; place: number } {
  const variant = experiment.variants[stored];
  return { placement: underVariant(placement, variant), variant: variant.name, place: stored };
}
