/** Turns actions into fast-check's commands: one alone, several at once, or an earlier one again. */
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect } from 'vitest';
import type { Action } from './action.js';
import { bookActions } from './actions/books.js';
import { itemActions } from './actions/items.js';
import { orderActions } from './actions/orders.js';
import { upkeepActions } from './actions/upkeep.js';
import { userActions } from './actions/users.js';
import type { Cast } from './cast.js';
import { viewOfModel, viewOfShop } from './compare.js';
import type { Model } from './model.js';
import type { Shop } from './shop.js';

/** A new way to change a shop joins one of these, or a file beside them. */
const ACTIONS = [itemActions, orderActions, bookActions, userActions, upkeepActions];

/** A request that takes longer has hung. */
const PATIENCE_MS = 30_000;

export interface Life {
  cast: Cast;
  /** What the shop may be. Actions that met may have come in any order, and not every order shows at once. */
  models: Model[];
  sent: Action[];
  /** What has happened, for the report of a failure. */
  story: string[];
}

/** Gives the status of a refusal. */
async function send(shop: Shop, action: Action): Promise<number | undefined> {
  const waiting = new AbortController();
  const hung = sleep(PATIENCE_MS, undefined, waiting).then(() => expect.fail(`"${action.name}" has hung.`));
  const { status = 200 } = (await Promise.race([action.send(shop), hung]).finally(() => waiting.abort())) ?? {};
  expect(status, `${action.name}\n${shop.server.log.join('')}`).toBeLessThan(500);
  return status >= 400 ? status : undefined;
}

const permutations = <T>(all: T[]): T[][] =>
  all.length <= 1
    ? [all]
    : all.flatMap((first, at) => permutations(all.toSpliced(at, 1)).map((rest) => [first, ...rest]));

/** Keeps the models that the shop agrees with, and fails where none is left. */
export async function compare(life: Life, shop: Shop): Promise<void> {
  const view = await viewOfShop(shop, life.cast);
  const agreeing = life.models.filter((model) => isDeepStrictEqual(viewOfModel(model, life.cast), view));
  if (agreeing.length === 0) expect(view).toEqual(viewOfModel(life.models[0], life.cast));
  life.models = agreeing;
}

/** Sends the actions at once, each after its delay. The shop must end as if they had come in some order. */
export async function perform(life: Life, shop: Shop, actions: Action[], delays: number[] = []): Promise<void> {
  life.story.push(actions.map(({ name }) => name).join('  |  '));
  life.sent.push(...actions);
  const outcomes = await Promise.all(
    actions.map(async (action, at) => {
      if (delays[at]) await sleep(delays[at]);
      return { action, refusal: await send(shop, action) };
    }),
  );
  const possible = life.models.flatMap((before) =>
    permutations(outcomes).flatMap((order) => {
      const model = structuredClone(before);
      return order.every(({ action, refusal }) => action.apply(model) === refusal) ? [model] : [];
    }),
  );
  expect(possible, `No order explains the refusals [${outcomes.map(({ refusal }) => refusal)}]`).not.toEqual([]);
  life.models = possible.filter((model, at) => possible.findIndex((other) => isDeepStrictEqual(model, other)) === at);
  if (actions.length > 1) await compare(life, shop);
}

export function commandsOf(cast: Cast): fc.Arbitrary<fc.AsyncCommand<Life, Shop>> {
  const action = fc.oneof(...ACTIONS.flatMap((of) => of(cast)).map(([weight, arbitrary]) => ({ weight, arbitrary })));
  const beside = action.filter(({ alone }) => !alone);
  const command = (choose: (life: Life) => Action[], delays?: number[]): fc.AsyncCommand<Life, Shop> => ({
    check: () => true,
    run: (life, shop) => perform(life, shop, choose(life), delays),
  });
  const atOnce = fc.tuple(
    fc.array(beside, { minLength: 2, maxLength: 4 }),
    fc.array(fc.nat(8), { minLength: 4, maxLength: 4 }),
  );
  return fc.oneof(
    { weight: 11, arbitrary: action.map((one) => command(() => [one])) },
    { weight: 5, arbitrary: atOnce.map(([actions, delays]) => command(() => actions, delays)) },
    { weight: 1, arbitrary: beside.map((twice) => command(() => [twice, twice])) },
    { weight: 3, arbitrary: fc.nat().map((late) => command(({ sent }) => [sent[late % sent.length]])) },
  );
}
