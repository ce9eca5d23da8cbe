import type { Logger } from 'pino';
import { type RankedItems, ShopError } from '../domain.js';
import type { Catalogue } from '../catalogue/catalogue.js';
import { addon } from '../linalg/addon.js';
import { decodeModel, releaseModel } from '../model/format.js';
import { mapSharedModel } from '../model/mapped-model.js';
import type { Model } from '../model/model.js';
import { Recommender } from '../lists/recommender.js';
import type { Database } from '../store/connection/database.js';
import { activeVersion, listModels, readModelChunks } from '../store/models/models.js';
import { loadActiveModel, type LoadedModel } from '../training/active-model.js';
import { oneAtATime } from './one-at-a-time.js';

export interface Activity {
  trending: RankedItems;
  popular?: RankedItems;
}

/** Follows the active version. The next one is loaded beside the one being served, then takes its place at once. */
export class ServedModel {
  readonly refresh = oneAtATime(() => this.#follow());
  version: number | null = null;
  /** Unix milliseconds; zero without a model. */
  createdAt = 0;
  /** Set while the active version cannot be served. It is not read again until another has been active. */
  refusal: { version: number; error: ShopError } | undefined;
  /** Has the next `refresh` read the active version again, whatever its number. */
  isStale = false;
  #recommender: Recommender | undefined;
  #model: Model | undefined;
  #activity: Activity | undefined;

  constructor(
    private readonly db: Database,
    private readonly catalogue: Catalogue,
    private readonly refreshCatalogue: () => Promise<void>,
    private readonly log: Logger,
    /** Where the workers of one server share the model. */
    private readonly folder?: string,
  ) {}

  /** Take it after the last `await` of a request: a swap closes the old one. */
  get recommender(): Recommender {
    if (!this.#recommender) throw new Error('The service is not running.');
    return this.#recommender;
  }

  setActivity(activity: Activity): void {
    this.#activity = activity;
    this.#recommender?.setActivity(activity);
  }

  close(): void {
    if (this.#model) releaseModel(this.#model);
    this.#recommender = this.#model = undefined;
  }

  async #follow(): Promise<void> {
    const wanted = await activeVersion(this.db);
    if (wanted === this.refusal?.version) return;
    this.refusal = undefined;
    const mayStay = this.#recommender && !this.isStale;
    if (mayStay && wanted === this.version) return;
    let refusal: ServedModel['refusal'];
    const refused = (version: number, error: ShopError): void => {
      refusal ??= { version, error };
      this.log.error({ version, code: error.code }, `model refused: ${error.message}`);
    };
    const loaded = await loadActiveModel(this.db, refused, (version) => this.#read(version));
    // With no sound version stored, the one in memory is still the best there is.
    if (!mayStay || (loaded && loaded.version !== this.version)) await this.#swapIn(loaded);
    if (!mayStay) this.isStale = false;
    this.refusal = refusal;
  }

  async #read(version: number): Promise<Model> {
    try {
      if (this.folder) return await mapSharedModel(this.folder, version, readModelChunks(this.db, version));
    } catch (err) {
      if (err instanceof ShopError) throw err;
      this.log.warn({ err }, 'this worker holds its own copy of the model; to share one, make room in TMPDIR');
    }
    return decodeModel(readModelChunks(this.db, version));
  }

  async #swapIn(loaded: LoadedModel | null): Promise<void> {
    await this.refreshCatalogue();
    const stored = (await listModels(this.db)).find(({ version }) => version === loaded?.version);
    const next = new Recommender(loaded?.model ?? null, this.catalogue);
    if (this.#activity) next.setActivity(this.#activity);
    this.close();
    this.#recommender = next;
    this.#model = loaded?.model;
    this.version = loaded?.version ?? null;
    this.createdAt = stored ? Date.parse(stored.createdAt) : 0;
    addon.trimHeap();
    if (loaded) this.log.info({ version: loaded.version }, 'serving model');
  }
}
