import { expect, it } from 'vitest';
import { seededRandom } from '../../src/evaluation/random.js';
import { Backpropagation, countParameters, UNITS } from '../../src/ranker/network/descent.js';
import { MlpRunner } from '../../src/ranker/network/mlp.js';

const [WIDTH, ROWS] = [5, 7];

/** The logit of one row, in doubles. The last unit is the linear term. */
function logitOf(parameters: number[], row: number[]): number {
  const [biases, output] = [parameters.slice(WIDTH * UNITS), parameters.slice((WIDTH + 1) * UNITS)];
  let logit = 0;
  for (let unit = 0; unit < UNITS; unit++) {
    const sum = row.reduce((total, value, feature) => total + value * parameters[feature * UNITS + unit], 0);
    logit += unit === UNITS - 1 ? sum : Math.max(0, sum + biases[unit]) * output[unit];
  }
  return logit;
}

function exampleOf(seed: number) {
  const random = seededRandom(seed);
  const draw = (length: number) => Array.from({ length }, () => Math.fround(2 * random() - 1));
  return { parameters: draw(countParameters(WIDTH)), rows: Array.from({ length: ROWS }, () => draw(WIDTH)) };
}

it.each([
  [1, 0],
  [3, 0],
  [1, 0.3],
  [3, 0.3],
])('the gradient for %i wanted rows at focus %f is that of the loss, by finite differences', (wanted, focus) => {
  const { parameters, rows } = exampleOf(wanted);
  const lossAt = (point: number[]) => {
    const logits = rows.map((row) => logitOf(point, row));
    const unwanted = logits.slice(wanted).reduce((sum, logit) => sum + Math.exp(logit), 0);
    const all = logits.reduce((sum, logit) => sum + Math.exp(logit), 0);
    const chances = logits
      .slice(0, wanted)
      .map((logit) => Math.exp(logit) / (focus ? Math.exp(logit) + unwanted : all));
    return (
      chances.reduce((sum, chance) => sum - (focus ? (ROWS * chance) ** focus / focus : Math.log(chance)), 0) / wanted
    );
  };
  const step = 1e-6;
  const slopes = parameters.map(
    (value, at) => (lossAt(parameters.with(at, value + step)) - lossAt(parameters.with(at, value - step))) / (2 * step),
  );
  const pass = new Backpropagation(Float32Array.from(parameters), ROWS, focus);
  pass.add(Float32Array.from(rows.flat()), wanted);
  expect(slopes.filter((slope) => Math.abs(slope) > 0.01).length).toBeGreaterThan(slopes.length / 2);
  expect([...pass.gradient]).toEqual(slopes.map((slope) => expect.closeTo(slope, 4)));
});

it('a stored network finds its features by name, and gives none to a column that it has never seen', () => {
  const { parameters, rows } = exampleOf(5);
  const all = Float32Array.from(parameters.with(-1, 1).with(-UNITS - 1, 0));
  const features = ['a', 'b', 'c', 'd', 'e'];
  const [weights, biases, output] = [all.slice(0, -2 * UNITS), all.slice(-2 * UNITS, -UNITS), all.slice(-UNITS)];
  const runner = new MlpRunner({ features, units: UNITS, weights, biases, output }, ['new', ...features.toReversed()]);
  const logits = runner.logits(Float32Array.from(rows.flatMap((row) => [9, ...row.toReversed()])));
  expect([...logits]).toEqual(rows.map((row) => expect.closeTo(logitOf(parameters, row), 4)));
});
