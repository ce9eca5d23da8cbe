import type { Logger } from 'pino';
import { Catalogue } from '../catalogue/catalogue.js';
import { JobRunner } from '../jobs/job-runner.js';
import { BLANK_ITEM } from '../catalogue/item-fields.js';
import type { ItemKey } from '../domain.js';
import { readCatalogue, type CataloguePosition } from '../store/catalogue/read-catalogue.js';
import { ChangeListener } from '../store/connection/change-listener.js';
import { connectDatabase, type Database } from '../store/connection/database.js';
import { rehearseRequests } from '../store/connection/readiness.js';
import { settleImports } from '../store/imports/pending.js';
import { databaseUnavailable, overloaded } from './problem.js';
import { readStoredSettings } from '../store/settings.js';
import { withStored, type ServerSettings } from './settings.js';
import { removeAbandonedFolders } from '../store/temporary-folders.js';
import { ActivityFeed } from './activity-feed.js';
import { Exposures } from './exposures.js';
import { recurringJobs } from './jobs/recurring.js';
import { Keyring } from './keyring.js';
import { ListCounter } from './list-counter.js';
import { Merchandising } from './merchandising.js';
import { oneAtATime } from './one-at-a-time.js';
import { Senders } from './senders.js';
import { ServedModel } from './served-model.js';

/** How long a request waits for a connection, or on a Postgres that gives no sign of life. */
const PATIENCE_SECONDS = 3;
/** How long one of its statements may run, or wait for a lock. */
const STATEMENT_MS = 10_000;
/** One each for the catalogue, the keys, the model and the activity, so that none waits for another. */
const BACKGROUND_CONNECTIONS = 4;
const TICK_MS = 500;
/** Announcements do the work. A sweep makes up for a refresh that failed, and stores the counts of lists. */
const SWEEP_MS = 5000;

/** What one server holds in memory, kept in step with Postgres. Building it connects to nothing; `start` does. */
export class Service {
  /** Changed in place when the stored settings change, so read a value where it is needed and keep no copy. */
  readonly settings: ServerSettings;
  readonly catalogue: Catalogue;
  readonly keys: Keyring;
  readonly merchandising: Merchandising;
  readonly model: ServedModel;
  readonly activity: ActivityFeed;
  readonly lists: ListCounter;
  readonly senders: Senders;
  readonly exposures: Exposures;
  readonly jobs: JobRunner;
  /** Await it after writing items, so that the next request sees them. */
  readonly refreshCatalogue: () => Promise<void>;
  readonly refreshSettings: () => Promise<void>;
  readonly #writes: Database;
  readonly #reads: Database;
  readonly #background: Database;
  readonly #listener: ChangeListener;
  readonly #chores = new Set<Promise<void>>();
  #rehearsal: Promise<void> | undefined;
  readonly #settleImports = oneAtATime(() => settleImports(this.longWork.pool));
  /** A restore brings those of its backup. */
  readonly #readSecrets = oneAtATime(async () => {
    await Promise.all([this.lists.start(this.#background), this.senders.start(this.#background)]);
  });
  #timers: NodeJS.Timeout[] = [];

  /** `longWork` has no time limits: it is for jobs. The caller closes it. */
  constructor(
    readonly longWork: Database,
    given: ServerSettings,
    readonly log: Logger,
  ) {
    const settings = (this.settings = { ...given });
    const open = (connections: number, statementMs?: number): Database =>
      connectDatabase(longWork.connection, longWork.embedded, {
        connections,
        patienceSeconds: PATIENCE_SECONDS,
        statementMs,
      });
    this.#writes = open(Math.ceil(settings.connections / 2), STATEMENT_MS);
    this.#reads = open(Math.ceil(settings.connections / 2), STATEMENT_MS);
    const db = (this.#background = open(BACKGROUND_CONNECTIONS));
    this.catalogue = new Catalogue(settings);
    let position: CataloguePosition | null = null;
    this.refreshCatalogue = oneAtATime(async () => {
      if (this.catalogue.configure(settings)) position = null;
      const onAll = this.catalogue.size > 0 ? (ids: Map<ItemKey, string>) => this.#dropItemsOtherThan(ids) : undefined;
      position = await readCatalogue(db, position, (item) => this.catalogue.upsert(item), onAll);
    });
    this.refreshSettings = oneAtATime(async () => {
      const { inferredConfidence, undescribedItems } = settings;
      Object.assign(settings, withStored(given, await readStoredSettings(db)));
      if (settings.inferredConfidence !== inferredConfidence || settings.undescribedItems !== undescribedItems) {
        await this.refreshCatalogue();
      }
    });
    this.keys = new Keyring(db, settings);
    this.merchandising = new Merchandising(db, this.catalogue);
    this.model = new ServedModel(db, this.catalogue, this.refreshCatalogue, log, settings.modelFolder);
    this.activity = new ActivityFeed(db, this.model, this.catalogue);
    this.lists = new ListCounter(this.#writes);
    this.senders = new Senders(this.#writes, settings);
    this.exposures = new Exposures(this.#writes, (rows) => this.senders.admitRows(rows));
    this.jobs = new JobRunner(longWork, log, recurringJobs(longWork, settings));
    this.#listener = this.#listenForChanges();
  }

  /** The database for a request that writes. Throws a 503 at once where the request could only wait. */
  get db(): Database {
    this.requireDatabase();
    return this.#writes;
  }

  /** The same for a request that only reads. Writes that wait for a lock hold none of its connections. */
  get reads(): Database {
    this.requireDatabase(this.#reads);
    return this.#reads;
  }

  get databaseUp(): boolean {
    return this.#listener.reachable;
  }

  get databaseQueue(): number {
    return this.#writes.pool.waitingCount + this.#reads.pool.waitingCount;
  }

  requireDatabase({ pool } = this.#writes): void {
    if (!this.databaseUp) throw databaseUnavailable();
    if (pool.waitingCount >= this.settings.maxQueue) throw overloaded();
  }

  /** Throws a 503 where a request would fail for the database's sake. Callers at the same time share one trial. */
  requireReady(): Promise<void> {
    return (this.#rehearsal ??= rehearseRequests(this.reads, this.db)
      .catch((err: unknown) => {
        this.log.warn({ err }, 'not ready');
        throw databaseUnavailable();
      })
      .finally(() => (this.#rehearsal = undefined)));
  }

  async start(): Promise<void> {
    await this.refreshSettings();
    await Promise.all([
      removeAbandonedFolders(),
      this.keys.refresh(),
      this.#readSecrets(),
      this.merchandising.refresh(),
      this.refreshCatalogue(),
      this.model.refresh(),
    ]);
    await this.activity.refresh();
    await this.#listener.start();
    const tick = (): void => {
      if (this.databaseUp && this.activity.due) this.#inBackground(this.activity.refresh);
      if (this.databaseUp) this.#inBackground(this.exposures.flush);
    };
    const sweep = (): void => {
      if (this.databaseUp) this.#catchUp();
    };
    this.#timers = [setInterval(tick, TICK_MS), setInterval(sweep, SWEEP_MS)];
  }

  async stop(): Promise<void> {
    for (const timer of this.#timers) clearInterval(timer);
    await this.jobs.stop();
    await this.#listener.stop();
    if (this.databaseUp) for (const { flush } of [this.lists, this.exposures]) this.#inBackground(flush);
    await Promise.all(this.#chores);
    await Promise.all([this.#writes.close(), this.#reads.close(), this.#background.close()]);
    this.model.close();
  }

  /** The database may have been put back to a backup. The model in memory then knows keys that it will give out again. */
  #dropItemsOtherThan(ids: Map<ItemKey, string>): void {
    for (const key of this.catalogue.keys.slice()) {
      const itemId = this.catalogue.idOf(key);
      if (itemId === undefined || itemId === ids.get(key)) continue;
      this.catalogue.upsert({ ...BLANK_ITEM, key, itemId, deleted: true });
      this.model.isStale = true;
    }
  }

  #listenForChanges(): ChangeListener {
    return new ChangeListener(this.longWork.connection, {
      onChange: (table) => {
        if (table === 'api_keys') this.#inBackground(this.keys.refresh);
        if (['placements', 'rules', 'experiments'].includes(table)) this.#inBackground(this.merchandising.refresh);
        if (table.endsWith('settings')) this.#inBackground(this.refreshSettings);
        if (table === 'secrets') this.#inBackground(this.#readSecrets);
        if (table === 'models') this.#inBackground(this.model.refresh);
        if (table === 'items') this.#inBackground(this.refreshCatalogue);
        this.activity.noteWrite();
      },
      onListening: () => {
        this.log.info('connected to the database');
        this.#catchUp();
      },
      onAway: (err) => {
        this.log.error({ err }, 'the database does not answer; lists of items go on from memory');
      },
    });
  }

  #catchUp(): void {
    for (const chore of [
      this.refreshSettings,
      this.keys.refresh,
      this.#readSecrets,
      this.merchandising.refresh,
      this.refreshCatalogue,
      this.model.refresh,
      this.lists.flush,
      this.#settleImports,
    ]) {
      this.#inBackground(chore);
    }
  }

  #inBackground(chore: () => Promise<void>): void {
    const running = chore()
      .catch((err: unknown) => {
        this.log.warn({ err }, 'could not catch up with the database; will try again');
      })
      .finally(() => this.#chores.delete(running));
    this.#chores.add(running);
  }
}
