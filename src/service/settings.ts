import type { CatalogueSettings } from '../catalogue/catalogue.js';
import type { PlatformSettings } from '../platforms/settings.js';
import type { TrainingSettings } from '../training/settings.js';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

/** The command line reads these from the environment, where their defaults are. */
export interface ServerSettings extends CatalogueSettings, PlatformSettings {
  /** Where the workers of one server share the model. */
  modelFolder?: string;
  host: string;
  /** Zero for any free one. */
  port: number;
  adminKey?: string;
  storefrontKey?: string;
  /** Signs the tokens of signed-in shoppers. */
  shopperSecret?: string;
  /** Set by the demo alone: the key of its storefront, whose origins are known once it listens. */
  demo?: { publicKey: string; origins: string[] };
  /** A cron expression, or `off`. */
  schedule: string;
  /** Never train in this process. */
  serveOnly: boolean;
  logLevel: (typeof LOG_LEVELS)[number];
  /** Addresses of the proxies whose `X-Forwarded-For` is believed, separated by commas. */
  trustProxy?: string;
  /** The events that public keys may store in a day: from one address, and in all. */
  publicEventsPerAddress: number;
  publicEventsPerDay: number;
  /** Without it, no view is ever deleted. */
  keepViewsDays?: number;
  /** Database connections for requests: half for those that write, and half for those that only read. */
  connections: number;
  /** Requests that may wait for one of either kind. */
  maxQueue: number;
  /** How far behind the process may fall before it refuses requests. */
  maxLagMs: number;
  /** For the headers of a request, and again for its body. */
  requestTimeoutSeconds: number;
  repeatPurchases: boolean;
  newItemShare: number;
  training: TrainingSettings;
}
