/** Co-occurrence: how often other people chose an item after, before or beside the items of the history. */
import type { StoredSparse } from '../../linalg/floats.js';
import { emptyLists } from '../item-lists.js';
import { pairWriter } from '../pair-writer.js';
import type { NameIn, Signal } from '../signal.js';
import { spanColumns } from '../spans.js';
import { countCooccurrence, PAIR_MIX } from './count.js';

const CANDIDATES = 50;

const FEATURES = [
  { name: 'after all', group: 'cooccurrence' },
  { name: 'after recent', group: 'cooccurrence' },
  { name: 'after last', group: 'cooccurrence' },
  { name: 'before all', group: 'cooccurrence' },
  { name: 'before recent', group: 'cooccurrence' },
  { name: 'before last', group: 'cooccurrence' },
  { name: 'also all', group: 'cooccurrence' },
  { name: 'also recent', group: 'cooccurrence' },
  { name: 'also last', group: 'cooccurrence' },
] as const;

export interface CooccurrenceArrays {
  /** Items × items, with `PAIR_WIDTH` values an entry. Each row is strongest first. */
  cooccurrence: StoredSparse;
}

export const cooccurrence: Signal<CooccurrenceArrays, unknown, NameIn<typeof FEATURES>> = {
  features: FEATURES,

  async fit({ isRead, pool, interests, ordered, onProgress }) {
    if (!isRead) return { cooccurrence: emptyLists(interests.columns) };
    return { cooccurrence: await countCooccurrence(pool, interests, ordered, onProgress) };
  },

  proposer({ cooccurrence: matrix }) {
    const source = { matrix, mix: PAIR_MIX };
    return (profile, candidates) => candidates.addNeighbours(source, profile, CANDIDATES);
  },

  writer({ cooccurrence: matrix }, columnOf) {
    return pairWriter(
      matrix,
      (['after', 'before', 'also'] as const).map((name) => spanColumns(columnOf, name)),
    );
  },
};
