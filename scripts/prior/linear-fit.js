// Fits the weights of a linear ranker to groups from many shops, by Adam on the learner's own loss.
import { seededRandom } from '../../dist/evaluation/random.js';
import { toSlopes } from '../../dist/ranker/network/descent.js';
import { momentsOf } from '../../dist/ranker/network/fit.js';
import { featuresIn } from '../../dist/ranker/network/groups.js';

/** Of the loss. A young shop's lists can foresee little, so only their top is worth learning. */
const FOCUS = 0.6;
const STEPS = 1000;
const GROUPS_PER_STEP = 64;
const LEARNING_RATE = 0.05;
/** Of each standardised weight. It shares a weight out among features that say much the same. */
const RIDGE = 0.01;

/** The features that may count against an item. A negative weight on another would be a quirk of these shops. */
const SIGNED = [
  'price',
  'crowding',
  'missed sales',
  'age',
  'bought',
  'orders since bought',
  'days since bought',
  'buyers by basket size',
];

function addSlopes(gradient, group, weights) {
  const width = weights.length;
  const features = featuresIn(group, width);
  const logits = new Float32Array(features.length / width);
  for (let row = 0, at = 0; row < logits.length; row++) {
    let sum = 0;
    for (let column = 0; column < width; column++) sum += features[at++] * weights[column];
    logits[row] = sum;
  }
  const largest = Math.max(...logits);
  const chances = logits.map((logit) => Math.exp(logit - largest));
  const slopes = toSlopes(chances, group.hits, FOCUS);
  for (let row = 0, at = 0; row < logits.length; row++) {
    for (let column = 0; column < width; column++) gradient[column] += slopes[row] * features[at++];
  }
}

/** Gives `[weight, deviation]` by feature. Each group is drawn in proportion to its weight. */
export function fitLinear(groups, { features }) {
  const { deviations } = momentsOf(groups, features.length);
  const random = seededRandom(1);
  const heaviest = groups.reduce((most, { weight }) => Math.max(most, weight), 0);
  const [weights, means, squares] = [0, 1, 2].map(() => new Float64Array(features.length));
  for (let step = 1; step <= STEPS; step++) {
    const gradient = new Float64Array(features.length);
    for (let drawn = 0; drawn < GROUPS_PER_STEP;) {
      const group = groups[Math.floor(random() * groups.length)];
      if (random() * heaviest >= group.weight) continue;
      addSlopes(gradient, group, weights);
      drawn++;
    }
    const rate = (LEARNING_RATE * (1 - (step - 1) / STEPS) * Math.sqrt(1 - 0.999 ** step)) / (1 - 0.9 ** step);
    deviations.forEach((deviation, column) => {
      if (deviation === 0) return;
      const slope = gradient[column] / GROUPS_PER_STEP / deviation + RIDGE * weights[column] * deviation;
      means[column] = 0.9 * means[column] + 0.1 * slope;
      squares[column] = 0.999 * squares[column] + 0.001 * slope * slope;
      const next = weights[column] - (rate * means[column]) / (Math.sqrt(squares[column]) + 1e-4) / deviation;
      weights[column] = SIGNED.includes(features[column]) ? next : Math.max(0, next);
    });
  }
  const rounded = (value) => Number(value.toFixed(3));
  return Object.fromEntries(
    features.map((name, column) => [name, [(1 - FOCUS) * weights[column], deviations[column]].map(rounded)]),
  );
}
