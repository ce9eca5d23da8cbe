/** Fits a ranker: a linear prior, plus the mean of a few small networks that learn where this shop differs from it. */
import { defineTask, type Pool } from '../../pool/pool.js';
import { descend, type Layers, UNITS } from './descent.js';
import { featuresIn, type Group, setFeatures } from './groups.js';
import { linearMlp, type Mlp } from './mlp.js';

/** One network varies much with its seed, and a mean varies less. */
const MEMBERS = 2;
const HIDDEN = UNITS - 1;

const descentTask = defineTask('ranker/network/descent.js', descend);

/** By feature: its weight in a linear ranker of log-odds, and its standard deviation in the shops that this was learned from. */
export type Prior = Record<string, [weight: number, deviation: number]>;

interface Scaling {
  means: Float64Array;
  /** One over the deviation; 0 for a feature about which the examples say nothing. */
  scales: Float64Array;
}

/** By column, over all rows. */
export function momentsOf(groups: Group[], width: number): { means: Float64Array; deviations: Float64Array } {
  const [sums, squares] = [new Float64Array(width), new Float64Array(width)];
  let rows = 0;
  for (const group of groups) {
    const features = featuresIn(group, width);
    rows += features.length / width;
    for (let start = 0; start < features.length; start += width) {
      for (let column = 0; column < width; column++) {
        const value = features[start + column];
        sums[column] += value;
        squares[column] += value * value;
      }
    }
  }
  const means = sums.map((sum) => sum / rows);
  const deviations = squares.map((sum, column) => {
    const variance = sum / rows - means[column] ** 2;
    return variance > 1e-9 * (sum / rows) + 1e-20 ? Math.sqrt(variance) : 0;
  });
  return { means, deviations };
}

/**
 * Centres and scales each feature, in place. One that hardly varies in a young shop is scaled as in other shops, so that a
 * few examples cannot give it a weight that would be far too large once it does vary.
 */
function standardise(groups: Group[], names: string[], prior: Prior): Scaling {
  const width = names.length;
  const { means, deviations } = momentsOf(groups, width);
  const scales = deviations.map((own, column) => {
    const known = prior[names[column]];
    return own > 0 && known ? 1 / Math.max(own, known[1]) : 0;
  });
  for (const group of groups) {
    const features = featuresIn(group, width);
    for (let start = 0; start < features.length; start += width) {
      for (let column = 0; column < width; column++)
        features[start + column] = (features[start + column] - means[column]) * scales[column];
    }
    setFeatures(group, features);
  }
  return { means, scales };
}

/** One network that gives the members' mean, and reads features as they are made. */
function merge(members: Layers[], { means, scales }: Scaling, start: Mlp): Mlp {
  const units = members.length * HIDDEN + 1;
  const weights = new Float32Array(start.features.length * units);
  const biases = new Float32Array(units);
  const output = new Float32Array(units);
  members.forEach((member, index) => {
    for (let unit = 0; unit < UNITS; unit++) {
      const to = unit === HIDDEN ? units - 1 : index * HIDDEN + unit;
      output[to] = member.output[unit] / members.length;
      biases[to] += member.biases[unit];
      start.weights.forEach((expected, feature) => {
        const unseen = unit === HIDDEN ? expected : 0;
        const weight = scales[feature] > 0 ? member.weights[feature * UNITS + unit] * scales[feature] : unseen;
        weights[feature * units + to] += weight;
        biases[to] -= weight * means[feature];
      });
    }
  });
  return { features: start.features, units, weights, biases, output };
}

interface Fitting {
  /** With a column for each of `features`. They are overwritten. */
  groups: Group[];
  features: string[];
  /** A feature that it lacks gets no weight at all. */
  prior: Prior;
  focus: number;
  seed: number;
  /** One network and a few passes: enough to compare settings. */
  quick: boolean;
}

/** The focused loss is least where logits are log-odds over 1 − focus. This gives log-odds, whatever the focus. */
const asLogOdds = (network: Mlp, focus: number): Mlp => ({
  ...network,
  output: network.output.map((weight) => weight * (1 - focus)),
});

/** Without examples, the result is the prior. A feature that is constant in them keeps its prior weight. */
export async function fitNetwork(pool: Pool, { groups, features, prior, focus, seed, quick }: Fitting): Promise<Mlp> {
  const start = linearMlp(Object.fromEntries(features.map((name) => [name, prior[name]?.[0] ?? 0])));
  if (groups.length === 0) return start;
  const scaling = standardise(groups, features, prior);
  const focused = { ...start, weights: start.weights.map((weight) => weight / (1 - focus)) };
  const centre = Float32Array.from(scaling.scales, (scale, column) => scale && focused.weights[column] / scale);
  const members = await Promise.all(
    Array.from({ length: quick ? 1 : MEMBERS }, (_, member) =>
      pool.run(descentTask, { groups, centre, quick, focus, seed: seed + member }),
    ),
  );
  return asLogOdds(merge(members, scaling, focused), focus);
}
