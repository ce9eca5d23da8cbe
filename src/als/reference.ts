/**
 * The method of the native kernel, stated plainly: one thread, doubles, and a list of numbers for each row. The tests
 * hold every SIMD path to it. Nothing that is served or trained runs through here.
 */
import type { SparseMatrix } from '../domain.js';
import { mostDrift } from './gramian.js';

type Vector = number[];

/** One row x minimises  xᵀ·diag(diagonal)·x + Σ weight·(x·y)² − 2·target·(x·y) + 2·pull·x. */
export interface RowProblem {
  diagonal: Vector;
  pull?: Vector;
  entries: { y: Vector; weight: number; target: number }[];
}

interface Entry {
  other: number;
  value: number;
}

const dot = (a: Vector, b: Vector): number => a.reduce((total, value, j) => total + value * b[j], 0);
const plus = (a: Vector, scale: number, b: Vector): Vector => a.map((value, j) => value + scale * b[j]);
const zeros = (length: number): Vector => new Array<number>(length).fill(0);

/**
 * Steps of conjugate gradient from `start`, with a Jacobi preconditioner, on the normal equations
 * (diag(diagonal) + Σ weight·y·yᵀ)·x = Σ target·y − pull. A step costs entries × rank: the matrix is never formed.
 */
export function solveRow({ diagonal, pull, entries }: RowProblem, start: Vector, steps: number): Vector {
  if (entries.length === 0) return zeros(start.length);
  const times = (v: Vector): Vector =>
    entries.reduce(
      (total, { y, weight }) => plus(total, weight * dot(v, y), y),
      v.map((value, j) => diagonal[j] * value),
    );
  const wanted = entries.reduce(
    (total, { y, target }) => plus(total, target, y),
    pull?.map((value) => -value) ?? zeros(start.length),
  );
  const jacobi = diagonal.map((own, j) => entries.reduce((total, { y, weight }) => total + weight * y[j] ** 2, own));

  let x = start;
  let residual = plus(wanted, -1, times(x));
  let direction = zeros(x.length);
  let lastError = Infinity;
  for (let step = 0; step < steps; step++) {
    const scaled = residual.map((value, j) => value / jacobi[j]);
    const error = dot(residual, scaled);
    if (!(error > 1e-30)) break;
    direction = plus(scaled, error / lastError, direction);
    const product = times(direction);
    const length = error / dot(direction, product);
    x = plus(x, length, direction);
    residual = plus(residual, -length, product);
    lastError = error;
  }
  return x;
}

function rowsAndColumns({ rows, columns, offsets, indices, values }: SparseMatrix): [Entry[][], Entry[][]] {
  const [byUser, byItem] = [rows, columns].map((length) => Array.from({ length }, (): Entry[] => []));
  for (let user = 0; user < rows; user++) {
    for (let entry = offsets[user]; entry < offsets[user + 1]; entry++) {
      byUser[user].push({ other: indices[entry], value: values[entry] });
      byItem[indices[entry]].push({ other: user, value: values[entry] });
    }
  }
  return [byUser, byItem];
}

/**
 * Turns both sides in place until the columns of `fixed` are orthogonal (one-sided Jacobi rotations, Hestenes 1958).
 * No dot product between the sides changes.
 */
function enterEigenbasis(fixed: Vector[], other: Vector[], rank: number): void {
  const gramian = (p: number, q: number): number => fixed.reduce((total, row) => total + row[p] * row[q], 0);
  for (let sweep = 0, turned = true; turned && sweep < 50; sweep++) {
    turned = false;
    for (let p = 0; p < rank; p++) {
      for (let q = p + 1; q < rank; q++) {
        const [pp, qq, pq] = [gramian(p, p), gramian(q, q), gramian(p, q)];
        if (Math.abs(pq) <= 1e-12 * (pp + qq)) continue;
        const angle = Math.atan2(2 * pq, pp - qq) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        for (const row of [...fixed, ...other]) {
          [row[p], row[q]] = [cos * row[p] + sin * row[q], cos * row[q] - sin * row[p]];
        }
        turned = true;
      }
    }
  }
}

interface Fit {
  rank: number;
  regularization: number;
  iterations: number;
  steps: number;
}

/** The objective of implicit.ts, from the given item factors. */
export function referenceImplicit(
  weights: SparseMatrix,
  firstItems: Vector[],
  { rank, regularization, alpha, iterations, steps }: Fit & { alpha: number },
): { users: Vector[]; items: Vector[] } {
  const gramianOf = (rows: Vector[]): Vector[] =>
    zeros(rank).map((_, j) => rows.reduce((total, row) => plus(total, row[j], row), zeros(rank)));
  const driftOf = (gramian: Vector[]): number => {
    const units = gramian.map((row, j) => Math.sqrt(row[j] + regularization));
    return Math.hypot(
      ...gramian.flatMap((row, i) => row.map((value, j) => (i === j ? 0 : value / units[i] / units[j]))),
    );
  };
  // Hu, Koren and Volinsky, equation 4: (YᵀY + λI + Σ (c − 1)·y·yᵀ)·x = Σ c·y. Off its diagonal, YᵀY meets the old x.
  const sweep = (rows: Entry[][], solved: Vector[], fixed: Vector[], isLast: boolean): Vector[] => {
    if (isLast || !(driftOf(gramianOf(fixed)) < mostDrift(alpha, weights.values))) enterEigenbasis(fixed, solved, rank);
    const gramian = gramianOf(fixed);
    const diagonal = gramian.map((row, j) => row[j] + regularization);
    return rows.map((row, at) => {
      const entries = row.map(({ other, value }) => ({
        y: fixed[other],
        weight: alpha * value - 1,
        target: alpha * value,
      }));
      const pull = gramian.map((each, j) => dot(each.with(j, 0), solved[at]));
      return solveRow({ diagonal, pull, entries }, solved[at], steps);
    });
  };
  const [byUser, byItem] = rowsAndColumns(weights);
  let users = byUser.map(() => zeros(rank));
  let items = firstItems.map((row) => [...row]);
  for (let iteration = 0; iteration < iterations; iteration++) {
    users = sweep(byUser, users, items, false);
    items = sweep(byItem, items, users, iteration === iterations - 1);
  }
  return { users, items };
}

/** The objective of explicit.ts, from the given item factors. Each row that comes back is its factors, then its bias. */
export function referenceExplicit(
  ratings: SparseMatrix,
  firstItems: Vector[],
  { rank, regularization, biasRegularization, iterations, steps }: Fit & { biasRegularization: number },
): { mean: number; users: Vector[]; items: Vector[] } {
  const mean = ratings.values.reduce((total, value) => total + value, 0) / ratings.values.length;
  const diagonal = [...zeros(rank).fill(regularization), biasRegularization];
  const sweep = (rows: Entry[][], solved: Vector[], fixed: Vector[]): Vector[] =>
    rows.map((row, at) => {
      const entries = row.map(({ other, value }) => ({
        y: [...fixed[other].slice(0, rank), 1],
        weight: 1,
        target: value - mean - fixed[other][rank],
      }));
      return solveRow({ diagonal, entries }, solved[at], steps);
    });
  const [byUser, byItem] = rowsAndColumns(ratings);
  let users = byUser.map(() => zeros(rank + 1));
  let items = firstItems.map((row) => [...row, 0]);
  for (let iteration = 0; iteration < iterations; iteration++) {
    users = sweep(byUser, users, items);
    items = sweep(byItem, items, users);
  }
  return { mean, users, items };
}
