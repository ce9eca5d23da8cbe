/** Fits one small network to examples, by Adam (Kingma and Ba 2015) on a softmax loss over each group. */
import { seededRandom } from '../../evaluation/random.js';
import { addon } from '../../linalg/addon.js';
import { multiply } from '../../linalg/dense.js';
import { featuresIn, type Group } from './groups.js';

/** Hidden units, and the linear term last. */
export const UNITS = 16;
const HIDDEN = UNITS - 1;
const GROUPS_PER_STEP = 16;
const EPOCHS = 12;
/** Few examples are passed over more often: a fit takes `fewest` steps and one for each example, up to `enough`. */
const STEPS = { fewest: 150, enough: 1000 };
const QUICK_STEPS = 400;
const LEARNING_RATE = 0.01;
/** The precision of a Gaussian prior on each parameter, against the loss summed over the examples. */
const PRECISION = 10;
/**
 * A shopper's examples repeat each other, and a young shop's come from cuts at which it was younger still. So few shoppers
 * are trusted less than their number would say: each parameter is also drawn to the prior by (`shoppers` / their number)^`power`.
 */
const DISTRUST = { linear: { shoppers: 22, power: 1.5 }, hidden: { shoppers: 40, power: 2 } };

export interface Layers {
  /** Features × units. */
  weights: Float32Array;
  biases: Float32Array;
  output: Float32Array;
}

/** All parameters are in one array: the weights, then the biases, then the output. */
export const countParameters = (width: number): number => (width + 2) * UNITS;

function layersIn(all: Float32Array): Layers {
  return {
    weights: all.subarray(0, -2 * UNITS),
    biases: all.subarray(-2 * UNITS, -UNITS),
    output: all.subarray(-UNITS),
  };
}

/** Turns each row's exp(logit) into the slope of the softmax cross-entropy by that logit, in place. */
function toErrors(chances: Float32Array, wanted: number): Float32Array {
  let total = 0;
  for (let row = 0; row < chances.length; row++) total += chances[row];
  for (let row = 0; row < chances.length; row++) chances[row] = chances[row] / total - (row < wanted ? 1 / wanted : 0);
  return chances;
}

/**
 * The same for the focused loss. Each wanted row competes with the unwanted
 * ones alone, so that the likeliest lines of a large order do not hold each other down. With q for its chance among
 * them and n rows, its loss is −(n·q)^focus / focus: the generalised cross-entropy of Zhang and Sabuncu 2018.
 */
function toFocusedErrors(chances: Float32Array, wanted: number, focus: number): Float32Array {
  let unwanted = 1e-30;
  for (let row = wanted; row < chances.length; row++) unwanted += chances[row];
  let pull = 0;
  for (let row = 0; row < wanted; row++) {
    const total = chances[row] + unwanted;
    const share = ((chances.length * chances[row]) / total) ** focus / wanted;
    pull += share / total;
    chances[row] = (-share * unwanted) / total;
  }
  for (let row = wanted; row < chances.length; row++) chances[row] *= pull;
  return chances;
}

/** Turns each row's exp(logit) into the slope of the loss by that logit, in place. The first `wanted` rows were wanted. */
export function toSlopes(chances: Float32Array, wanted: number, focus: number): Float32Array {
  return focus > 0 ? toFocusedErrors(chances, wanted, focus) : toErrors(chances, wanted);
}

/** Adds the gradient of one group's loss at a time. */
export class Backpropagation {
  readonly gradient: Float32Array;
  readonly #slopes: Layers;
  readonly #layers: Layers;
  readonly #width: number;
  readonly #sums: Float32Array;
  readonly #chances: Float32Array;
  readonly #product: Float32Array;
  /** As the kernel takes them: each unit's bias, the least that it passes on, and its weight. The linear one's are fixed. */
  readonly #units = new Float32Array(3 * UNITS);

  constructor(
    parameters: Float32Array,
    mostRows: number,
    private readonly focus: number,
  ) {
    this.gradient = new Float32Array(parameters.length);
    this.#slopes = layersIn(this.gradient);
    this.#layers = layersIn(parameters);
    this.#width = this.#layers.weights.length / UNITS;
    this.#sums = new Float32Array(mostRows * UNITS);
    this.#chances = new Float32Array(mostRows);
    this.#product = new Float32Array(this.#layers.weights.length);
    this.#units[UNITS + HIDDEN] = -Infinity;
    this.#units[2 * UNITS + HIDDEN] = 1;
  }

  /** The first `wanted` rows were wanted. */
  add(features: Float32Array, wanted: number): void {
    const rows = features.length / this.#width;
    const [sums, chances] = [this.#sums.subarray(0, rows * UNITS), this.#chances.subarray(0, rows)];
    this.#forward(features, sums, chances);
    const errors = toSlopes(chances, wanted, this.focus);
    const { weights, biases, output } = this.#slopes;
    addon.unitSlopes(sums, UNITS, this.#units, errors, this.gradient.subarray(-2 * UNITS));
    biases[HIDDEN] = output[HIDDEN] = 0;
    const product = this.#product;
    multiply(features, sums, product, this.#width, rows, UNITS, { transposeA: true });
    for (let at = 0; at < weights.length; at++) weights[at] += product[at];
  }

  /** Leaves each unit's input in `sums`, and exp(logit − largest) in `chances`. */
  #forward(features: Float32Array, sums: Float32Array, chances: Float32Array): void {
    const { weights, biases, output } = this.#layers;
    const units = this.#units;
    for (let unit = 0; unit < HIDDEN; unit++) {
      units[unit] = biases[unit];
      units[2 * UNITS + unit] = output[unit];
    }
    multiply(features, weights, sums, chances.length, this.#width, UNITS);
    addon.sumUnits(sums, UNITS, units, chances);
    let largest = -Infinity;
    for (let row = 0; row < chances.length; row++) if (chances[row] > largest) largest = chances[row];
    for (let row = 0; row < chances.length; row++) chances[row] = Math.exp(chances[row] - largest);
  }
}

interface Descent {
  /** Their features have mean 0, and a deviation of 1 at most. */
  groups: Group[];
  /** By feature: the mean of the prior on its linear weight. That of every other parameter is 0. */
  centre: Float32Array;
  quick: boolean;
  /** The higher, the less a wanted row counts that is far from the top. At 0 the loss is the cross-entropy. */
  focus: number;
  seed: number;
}

export function descend({ groups, centre, quick, focus, seed }: Descent): Layers {
  const width = centre.length;
  let sum = 0;
  const chances = Float64Array.from(groups, ({ weight }) => (sum += weight));
  const size = countParameters(width);
  const random = seededRandom(seed);
  const isLinear = (at: number): boolean => at < width * UNITS && at % UNITS === HIDDEN;
  const expected = Float32Array.from({ length: size }, (_, at) => (isLinear(at) ? centre[Math.floor(at / UNITS)] : 0));
  const parameters = expected.map((mean, at) => (isLinear(at) ? mean : (random() - 0.5) * 0.3));
  const mostRows = groups.reduce((most, { halves }) => Math.max(most, halves.length / width), 0);
  const pass = new Backpropagation(parameters, mostRows, focus);
  const means = new Float32Array(size);
  const squares = new Float32Array(size);
  // The cross-entropy learns from every wanted row, so a case with many says more. The focused loss heeds only a few.
  const evidence = focus > 0 ? groups.length : groups.reduce((total, { hits }) => total + Math.sqrt(hits), 0);
  const steps = Math.max(
    Math.min(STEPS.fewest + Math.floor(evidence), quick ? QUICK_STEPS : STEPS.enough),
    quick ? 0 : Math.ceil((EPOCHS * groups.length) / GROUPS_PER_STEP),
  );
  const shoppers = new Set(groups.map(({ shopper }) => shopper)).size * (evidence / groups.length);
  const meanRows = groups.reduce((rows, { halves }) => rows + halves.length / width, 0) / groups.length;
  // The focused loss is steeper by up to rows^focus.
  const [linear, hidden] = [DISTRUST.linear, DISTRUST.hidden].map(
    (each) => PRECISION / evidence + meanRows ** focus * (each.shoppers / shoppers) ** each.power,
  );
  const shrinks = expected.map((_, at) => (isLinear(at) ? linear : hidden));
  for (let step = 1; step <= steps; step++) {
    pass.gradient.fill(0);
    for (let drawn = 0; drawn < GROUPS_PER_STEP; drawn++) {
      const group = groups[draw(chances, random())];
      pass.add(featuresIn(group, width), group.hits);
    }
    const rate = (LEARNING_RATE * (1 - (step - 1) / steps) * Math.sqrt(1 - 0.999 ** step)) / (1 - 0.9 ** step);
    for (let at = 0; at < size; at++) {
      const slope = pass.gradient[at] / GROUPS_PER_STEP + shrinks[at] * (parameters[at] - expected[at]);
      means[at] = 0.9 * means[at] + 0.1 * slope;
      squares[at] = 0.999 * squares[at] + 0.001 * slope * slope;
      const next = parameters[at] - (rate * means[at]) / (Math.sqrt(squares[at]) + 1e-8);
      // A weight that dies away would end among the denormal numbers, on which processors are many times slower.
      parameters[at] = Math.abs(next) < 1e-12 ? 0 : next;
    }
  }
  const layers = layersIn(parameters);
  layers.output[HIDDEN] = 1;
  return layers;
}

function draw(runningSums: Float64Array, uniform: number): number {
  const target = uniform * runningSums[runningSums.length - 1];
  let [low, high] = [0, runningSums.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (runningSums[middle] <= target) low = middle + 1;
    else high = middle;
  }
  return low;
}
