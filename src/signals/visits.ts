/** Visits: what people viewed next, and when they return to an item that they have just seen. */
import type { SparseMatrix } from '../domain.js';
import { type MixedMatrix, topColumns } from '../linalg/sparse-sums.js';
import { toShared } from '../pool/shared.js';
import { countCooccurrence, Pair, PAIR_MIX, PAIR_WIDTH } from './cooccurrence/count.js';
import type { Interest } from './history.js';
import { VISIT_GAP } from './log.js';
import { type Interests, viewMatrix } from './matrices.js';
import { pairWriter } from './pair-writer.js';
import type { NameIn, Signal } from './signal.js';
import { spanColumns } from './spans.js';
import type { UserProfile } from './user-profile.js';

const FROM_VISIT = 15;
const FROM_TRANSITIONS = 40;
const FROM_TWO_STEPS = 30;
/** So many of the history's strongest neighbours lend their own neighbours. */
const FIRST_STEPS = 20;
/** An item's rates are taken as if it also had this many views at the shop's. */
const PRIOR_VIEWS = 10;

const FEATURES = [
  { name: 'next all', group: 'visits' },
  { name: 'next recent', group: 'visits' },
  { name: 'next last', group: 'visits' },
  { name: 'previous all', group: 'visits' },
  { name: 'previous recent', group: 'visits' },
  { name: 'previous last', group: 'visits' },
  { name: 'beside all', group: 'visits' },
  { name: 'beside recent', group: 'visits' },
  { name: 'beside last', group: 'visits' },
  { name: 'two steps', group: 'visits' },
  { name: 'seen', group: 'visits' },
  { name: 'seen last', group: 'visits' },
  { name: 'seen lately', group: 'visits' },
  { name: 'times seen', group: 'visits' },
  { name: 'return rate if seen', group: 'visits' },
  { name: 'return rate', group: 'visits' },
  { name: 'return share', group: 'visits' },
] as const;

export interface VisitArrays {
  visits?: {
    /** As `cooccurrence`, but over each view apart. */
    transitions: SparseMatrix;
    /** By row: the share of its views that were returns to it within a visit. */
    returnRates: Float32Array;
  };
}

function returnRatesOf({ rows, columns, offsets, indices, times }: Interests): Float32Array {
  const [views, returns] = [new Float64Array(columns), new Float64Array(columns)];
  const seenIn = new Int32Array(columns);
  let [visit, allReturns] = [0, 0];
  for (let user = 0; user < rows; user++) {
    for (let at = offsets[user]; at < offsets[user + 1]; at++) {
      if (at === offsets[user] || !(times[at] - times[at - 1] <= VISIT_GAP)) visit++;
      const again = Number(seenIn[indices[at]] === visit);
      seenIn[indices[at]] = visit;
      views[indices[at]]++;
      returns[indices[at]] += again;
      allReturns += again;
    }
  }
  const mean = allReturns / Math.max(1, indices.length);
  return toShared(
    Float32Array.from(views, (count, row) => (returns[row] + PRIOR_VIEWS * mean) / (count + PRIOR_VIEWS)),
  );
}

/** The entries that were viewed in the history's newest visit, newest first. */
function visitOf({ entries, without }: UserProfile): Interest[] {
  const visit: Interest[] = [];
  for (let at = 0, time = NaN; at < entries.length; at++) {
    if (at === without) continue;
    if (time - entries[at].time > VISIT_GAP) break;
    time = entries[at].time;
    if (entries[at].interaction.views > 0) visit.push(entries[at]);
  }
  return visit;
}

const STEP_WEIGHTS = Float32Array.from({ length: FIRST_STEPS }, (_, place) => 1 / (place + 3));

/** The history's strongest neighbours, as a history of their own. */
function firstSteps(source: MixedMatrix, { rows, count, searchWeights: weights }: UserProfile) {
  const found = topColumns(source, { rows, count, weights }, new Int32Array(FIRST_STEPS));
  return { rows: found, count: found.length, searchWeights: STEP_WEIGHTS };
}

export const visits: Signal<VisitArrays, unknown, NameIn<typeof FEATURES>> = {
  features: FEATURES,

  async fit({ isRead, pool, log }) {
    if (!isRead || !log) return {};
    const views = viewMatrix(log.entries);
    return {
      visits: {
        transitions: await countCooccurrence(pool, views, true, () => undefined),
        returnRates: returnRatesOf(views),
      },
    };
  },

  proposer({ visits: arrays }) {
    if (!arrays) return () => undefined;
    const source = { matrix: arrays.transitions, mix: PAIR_MIX };
    return (profile, candidates) => {
      candidates.addFirst(
        visitOf(profile).map(({ row }) => row),
        FROM_VISIT,
      );
      candidates.addNeighbours(source, profile, FROM_TRANSITIONS);
      candidates.addNeighbours(source, firstSteps(source, profile), FROM_TWO_STEPS);
    };
  },

  writer({ visits: arrays }, columnOf) {
    if (!arrays) return () => undefined;
    const { transitions, returnRates } = arrays;
    const { offsets, indices, values: strengths } = transitions;
    const source = { matrix: transitions, mix: PAIR_MIX };
    const writePairs = pairWriter(
      transitions,
      (['next', 'previous', 'beside'] as const).map((name) => spanColumns(columnOf, name)),
    );
    const [twoSteps, seen, last] = [columnOf('two steps'), columnOf('seen'), columnOf('seen last')];
    const [lately, times, share] = [columnOf('seen lately'), columnOf('times seen'), columnOf('return share')];
    const [rate, rateIfSeen] = [columnOf('return rate'), columnOf('return rate if seen')];
    return (profile, table) => {
      const { rows, places, values, width } = table;
      writePairs(profile, table);
      firstSteps(source, profile).rows.forEach((row, step) => {
        for (let pair = offsets[row]; pair < offsets[row + 1]; pair++) {
          const to = (places[indices[pair]] - 1) * width;
          if (to >= 0) values[to + twoSteps] += STEP_WEIGHTS[step] * strengths[pair * PAIR_WIDTH + Pair.also];
        }
      });
      const visit = visitOf(profile);
      let views = 0;
      visit.forEach(({ row, interaction }, place) => {
        views += interaction.views;
        const to = (places[row] - 1) * width;
        if (to < 0) return;
        values[to + seen] = 1;
        values[to + last] = Number(place === 0);
        values[to + lately] = 1 / (place + 1);
        values[to + times] = Math.log(interaction.views);
        values[to + rateIfSeen] = returnRates[row];
      });
      for (let at = 0; at < rows.length; at++) values[at * width + rate] = returnRates[rows[at]];
      for (let to = 0; to < values.length; to += width) {
        values[to + twoSteps] = Math.sqrt(values[to + twoSteps]);
        values[to + share] = views && 1 - visit.length / views;
      }
    };
  },
};
