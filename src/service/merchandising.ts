import type { Catalogue } from '../catalogue/catalogue.js';
import type { Variant } from '../lists/experiments/experiment.js';
import type { Placement } from '../lists/placements/placement.js';
import { RuleBook, type Rule } from '../lists/placements/rules.js';
import type { Database } from '../store/connection/database.js';
import { readDefinitions } from '../store/merchandising/definitions.js';
import { readExperiments, type StoredExperiment } from '../store/merchandising/experiments.js';
import { oneAtATime } from './one-at-a-time.js';

/** The placements, rules and running experiments, in memory. */
export class Merchandising {
  placements = new Map<string, Placement>();
  definedRules = new Map<string, Rule>();
  rules: RuleBook;
  /** By placement. */
  experiments = new Map<string, StoredExperiment<Variant>>();
  /** Await it after writing one, so that the next request sees it. */
  readonly refresh: () => Promise<void>;

  constructor(db: Database, catalogue: Catalogue) {
    this.rules = new RuleBook(catalogue, []);
    this.refresh = oneAtATime(async () => {
      this.placements = await readDefinitions<Placement>(db, 'placements');
      const running = await readExperiments<Variant>(db, 'running');
      this.experiments = new Map(running.map((experiment) => [experiment.placement, experiment]));
      const rules = await readDefinitions<Rule>(db, 'rules');
      // A book that stays keeps what it has learned about the items.
      if (JSON.stringify([...rules]) === JSON.stringify([...this.definedRules])) return;
      this.rules = new RuleBook(catalogue, rules.values());
      this.definedRules = rules;
    });
  }
}
