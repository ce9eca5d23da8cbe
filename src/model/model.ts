import type { Vocabulary } from '../content/vocabulary.js';
import type { RankedItems, SparseMatrix } from '../domain.js';
import type { StoredSparse } from '../linalg/floats.js';
import type { Mlp } from '../ranker/network/mlp.js';
import type { TaskRankers } from '../ranker/tasks/task.js';
import type { Ratings } from '../ratings/ratings.js';
import type { SignalArrays } from '../signals/index.js';
import type { InterestWeights } from '../signals/interest.js';

/** One trained version. Items are numbered by row, and a version holds no user. Its stored keys: stored-keys.ts. */
export interface Model {
  /** Row → item key. */
  itemKeys: Int32Array;
  interest: InterestWeights;
  signals: SignalArrays;
  /** Null where held-out rows showed that ALS alone ranks better. */
  ranker: Mlp | null;
  /** An inner-product HNSW index of the item factors. Null where an exact scan serves instead. */
  index: Uint8Array | null;
  /** Null where the shop has no ratings. */
  ratings: Ratings | null;
  vocabulary: Vocabulary;
  /** Terms × items. */
  textIndex: SparseMatrix;
  /** Rows, by how many people bought them. */
  bestSellers: RankedItems;
  /** Items × items, each row best first. */
  similar: StoredSparse;
  /** The same for each item's proven companions, unless `signals.basket` has them. Before 1.2, one order was proof. */
  together?: StoredSparse;
  /** What ordered `similar`, and orders the items past its end. */
  similarity?: Mlp;
  /** The rows that had lately gone on sale, newest first. */
  arrivals?: Int32Array;
  /** Release 1.0.0 stored none, and 1.1.0 fewer. Where one is missing, `ranker` and `together` serve. */
  taskRankers?: TaskRankers;
}
