/** Lists or predictions for many users or items, streamed in the order asked, with flat memory. */
import { type RankedItems, ShopError } from '../../domain.js';
import { defineTask, Pool } from '../../pool/pool.js';
import { toShared } from '../../pool/shared.js';
import { Catalogue, type CatalogueSettings } from '../../catalogue/catalogue.js';
import { readItemRatings } from '../../store/activity/reviews.js';
import { readPopular, readTrending } from '../../store/activity/trending.js';
import { readCatalogue } from '../../store/catalogue/read-catalogue.js';
import type { Database } from '../../store/connection/database.js';
import type { Variant } from '../../lists/experiments/experiment.js';
import { DEFAULT_LIMIT } from '../../lists/options.js';
import type { Placement, Row } from '../../lists/placements/placement.js';
import { readSecret } from '../../store/access/secrets.js';
import { readExperiments } from '../../store/merchandising/experiments.js';
import type { Rule } from '../../lists/placements/rules.js';
import { readDefinitions } from '../../store/merchandising/definitions.js';
import { loadActiveModel } from '../active-model.js';
import { answer, type BatchPart, type BatchRequest, type BatchShop } from './rows.js';
import { answerOnThread, openShop, type ShopState } from './task.js';

const TASK = defineTask('training/batch/task.js', answerOnThread);
const ROWS_A_TASK = 5000;
const MOST_LISTS_A_TASK = 500;

export type Asked = AsyncIterable<string[][]> | Iterable<string[][]>;

export interface BatchSettings extends Partial<CatalogueSettings> {
  threads: number;
  repeatPurchases?: boolean;
  newItemShare?: number;
}

/** The model, the catalogue and the trends as of its opening: one version answers the whole batch. */
export interface Batch {
  modelVersion: number | null;
  /** What each list is asked for as. */
  row: Row;
  run(asked: Asked): AsyncGenerator<BatchPart>;
  /** For lists on this thread. */
  open(): BatchShop;
}

async function rowOf(db: Database, request: BatchRequest): Promise<Row> {
  if (request.kind === 'predict' || request.placement === undefined)
    return { list: request.kind === 'similar' ? 'similar' : 'for-you' };
  const name = request.placement;
  const placements = await readDefinitions<Placement>(db, 'placements');
  const placement = placements.get(name);
  if (placement) return { ...placement, name };
  throw new ShopError(
    'placement_not_found',
    `There is no placement ${JSON.stringify(name)}. The shop has: ${[...placements.keys()].join(', ')}.`,
  );
}

export async function openBatch(
  db: Database,
  request: BatchRequest,
  { threads, repeatPurchases: repeat, newItemShare, ...settings }: BatchSettings,
  onRefused?: (version: number, error: ShopError) => void,
): Promise<Batch> {
  const row = await rowOf(db, request);
  const catalogue = new Catalogue(settings);
  const [loaded, trending] = await Promise.all([loadActiveModel(db, onRefused), readTrending(db)]);
  const popular = loaded ? undefined : share(await readPopular(db));
  // Read last, so that it holds every item that the others name.
  await readCatalogue(db, null, (item) => catalogue.upsert(item));
  catalogue.setRatings(await readItemRatings(db));
  const rules = [...(await readDefinitions<Rule>(db, 'rules')).values()];
  const modelVersion = loaded?.version ?? null;
  const held = {
    model: loaded?.model ?? null,
    modelVersion,
    rules,
    activity: { trending: share(trending), popular },
    defaults: { repeat, newItemShare },
    row,
    experiment: (await readExperiments<Variant>(db, 'running')).find(({ placement }) => placement === row.name),
    time: Date.now() / 1000,
    secret: await readSecret(db, 'lists'),
  };

  const open = (): BatchShop => openShop(db, catalogue, held);

  async function* run(asked: Asked): AsyncGenerator<BatchPart> {
    const size =
      request.kind === 'predict'
        ? ROWS_A_TASK
        : Math.min(MOST_LISTS_A_TASK, Math.ceil(ROWS_A_TASK / (request.limit ?? row.limit ?? DEFAULT_LIMIT)));
    // While a slow reader holds the batch up, each thread must still notice a connection that Postgres has closed.
    const pool = new Pool(threads, { staysAwake: true });
    const running: Promise<BatchPart>[] = [];
    let state: ShopState | undefined;
    try {
      for await (const chunk of inChunks(asked, size)) {
        // A first chunk that is not full is the only one, and is answered sooner than a thread could start.
        if (!state && chunk.length < size) {
          yield await answer(open(), request, chunk);
          return;
        }
        state ??= { ...held, facts: catalogue.facts };
        const part = pool.run(TASK, { connection: db.connection, embedded: db.embedded, state, request, asked: chunk });
        // Its failure is thrown when its turn comes.
        part.catch(() => undefined);
        running.push(part);
        if (running.length > 2 * threads) yield* running.splice(0, 1);
      }
      yield* running;
    } finally {
      await pool.close();
    }
  }

  return { modelVersion, row, run, open };
}

function share({ items, scores }: RankedItems): RankedItems {
  return { items: toShared(items), scores: toShared(scores) };
}

export async function* inChunks(batches: Asked, size: number): AsyncGenerator<string[][]> {
  let chunk: string[][] = [];
  for await (const batch of batches) {
    for (const row of batch) {
      if (chunk.push(row) < size) continue;
      yield chunk;
      chunk = [];
    }
  }
  if (chunk.length > 0) yield chunk;
}
