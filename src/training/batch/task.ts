/** A batch's work on a thread of the pool. Each thread reads histories for itself, so that none is cloned. */
import type pg from 'pg';
import { RecommendationIds } from '../../access/recommendation-id.js';
import type { RankedItems } from '../../domain.js';
import type { Model } from '../../model/model.js';
import { Catalogue, type CatalogueFacts } from '../../catalogue/catalogue.js';
import type { ListOptions } from '../../lists/options.js';
import { RuleBook, type Rule } from '../../lists/placements/rules.js';
import { Recommender } from '../../lists/recommender.js';
import { connectDatabase, type Database } from '../../store/connection/database.js';
import { answer, type BatchContext, type BatchPart, type BatchRequest, type BatchShop } from './rows.js';

/** What a server would hold in memory. All of it is shared, so it costs little to send with every task. */
export interface ShopState extends BatchContext {
  defaults: ListOptions;
  model: Model | null;
  facts: CatalogueFacts;
  /** Signs the ids of lists. */
  secret: Uint8Array;
  rules: Rule[];
  activity: { trending: RankedItems; popular?: RankedItems };
}

interface TaskInput {
  connection: pg.ClientConfig;
  embedded: boolean;
  state: ShopState;
  request: BatchRequest;
  asked: string[][];
}

export function openShop(
  db: Database,
  catalogue: Catalogue,
  { model, activity, rules, secret, ...context }: Omit<ShopState, 'facts'>,
): BatchShop {
  const recommender = new Recommender(model, catalogue);
  recommender.setActivity(activity);
  const listIds = new RecommendationIds(Buffer.from(secret));
  return { ...context, db, listIds, recommender, rules: new RuleBook(catalogue, rules) };
}

/** A pool serves one batch, so what its first task opens holds for the rest. */
let shop: BatchShop | undefined;

export function answerOnThread({ connection, embedded, state, request, asked }: TaskInput): Promise<BatchPart> {
  shop ??= openShop(connectDatabase(connection, embedded), Catalogue.fromFacts(state.facts), state);
  return answer(shop, request, asked);
}
