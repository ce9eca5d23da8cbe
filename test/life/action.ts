import type fc from 'fast-check';
import type { Cast } from './cast.js';
import type { Model } from './model.js';
import type { Shop } from './shop.js';

/** One way to change a shop. It may be sent alone, twice, late, or at the same time as others. */
export interface Action {
  /** For the report of a failure. */
  name: string;
  /** Does it to the real shop. An answer of 4xx is a refusal, and one of 5xx fails the test. */
  send(shop: Shop): PromiseLike<{ status: number } | void>;
  /** Does it to the model. Gives the status of a refusal. */
  apply(model: Model): number | void;
  /** Nothing else is sent meanwhile. */
  alone?: boolean;
}

/** What each file of `actions/` gives. The weight says how often an action is drawn. */
export type Actions = (cast: Cast) => [weight: number, actions: fc.Arbitrary<Action>][];
