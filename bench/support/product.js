// All that the benchmarks use of the built product. No other file here names a path under dist/.
import { fileURLToPath } from 'node:url';
import { builtFile } from '../../dist/built.js';

export { fitExplicit, foldInRatings, predictRating } from '../../dist/als/explicit.js';
export { fitImplicit } from '../../dist/als/implicit.js';
export { databaseSettings } from '../../dist/settings/database.js';
export { listSettings } from '../../dist/settings/lists.js';
export { inferCategories } from '../../dist/content/category-vote.js';
export { seededRandom } from '../../dist/evaluation/random.js';
export { addon } from '../../dist/linalg/addon.js';
export { topRows } from '../../dist/linalg/dense.js';
export { openHnsw } from '../../dist/linalg/hnsw-search.js';
export { GOALS } from '../../dist/domain.js';
export { judge, shoppersToFind } from '../../dist/lists/experiments/verdict.js';
export { Pool } from '../../dist/pool/pool.js';
export { sharedFloat32, sharedInt32, sharedUint32 } from '../../dist/pool/shared.js';
export { learnTask } from '../../dist/ranker/learner.js';
export { TASKS } from '../../dist/ranker/tasks/index.js';
export { FEATURES } from '../../dist/signals/index.js';
export { MOST_WHOLE_REVIEWS, readRecentHistory } from '../../dist/store/activity/history.js';
export { listItems } from '../../dist/store/catalogue/find-items.js';
export { openDatabase, reachDatabase } from '../../dist/store/connection/database.js';
export { IMPORT_SETTINGS } from '../../dist/store/imports/session.js';
export { activeVersion, listModels } from '../../dist/store/models/models.js';
export { readSnapshot } from '../../dist/store/snapshot/snapshot.js';
export { generateShop, itemsOf } from '../../dist/synthetic/shop.js';
export { PRESETS, scaled } from '../../dist/synthetic/size.js';
export { gatherFactors } from '../../dist/signals/similar/cells.js';
export { findNearest, nearestOf } from '../../dist/signals/similar/nearest-items.js';
export { nearestMethod } from '../../dist/ranker/similar/lists.js';
export { buildUserIndex, reachableRows } from '../../dist/signals/factors/user-index.js';
export { beginRun } from '../../dist/training/fit/fit-model.js';
export { holdOutRows, learningOf } from '../../dist/training/fit/validate.js';
export { DEFAULT_TRAINING } from '../../dist/training/settings.js';
export { startTraining } from '../../dist/training/trainer.js';

export const CLI = fileURLToPath(builtFile('cli/main.js'));
