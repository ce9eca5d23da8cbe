import { ShopError } from '../domain.js';
import { decodeModel } from '../model/format.js';
import type { Model } from '../model/model.js';
import { requireKnownFeatures } from '../ranker/network/mlp.js';
import { FEATURES } from '../signals/index.js';
import { PAIR_FEATURES } from '../signals/similar/pair-features.js';
import type { Database } from '../store/connection/database.js';
import { readModelChunks, servableVersions } from '../store/models/models.js';

export interface LoadedModel {
  version: number;
  model: Model;
}

/**
 * The active version; or, where that is damaged or from a newer release, the newest sound one before it. `onRefused` hears
 * of each that is passed over. Null when there is none to serve.
 */
export async function loadActiveModel(
  db: Database,
  onRefused?: (version: number, error: ShopError) => void,
  read = (version: number): Promise<Model> => decodeModel(readModelChunks(db, version)),
): Promise<LoadedModel | null> {
  for (const version of await servableVersions(db)) {
    try {
      const model = await read(version);
      const known = FEATURES.map(({ name }) => name);
      for (const ranker of [model.ranker, ...Object.values(model.taskRankers ?? {})])
        if (ranker) requireKnownFeatures(ranker, known);
      if (model.similarity) requireKnownFeatures(model.similarity, PAIR_FEATURES);
      return { version, model };
    } catch (error) {
      if (!(error instanceof ShopError && ['model_corrupt', 'model_too_new'].includes(error.code))) throw error;
      onRefused?.(version, error);
    }
  }
  return null;
}
