/**
 * A shop's life: random changes by every way in, against the real server and a model of the manual's rules.
 * LIFE_COMMANDS and LIFE_SEED make it longer or different. The seed fixes the commands, but not who wins a race.
 */
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { productWebhook, sendItem } from './actions/items.js';
import { castOf } from './cast.js';
import { commandsOf, compare, perform, type Life } from './commands.js';
import { emptyModel } from './model.js';
import { Shop } from './shop.js';

const COMMANDS = Number(process.env.LIFE_COMMANDS ?? 400);
const SEED = Number(process.env.LIFE_SEED ?? 1);
const COMMANDS_OF_A_LIFE = 20;
/** Then a new shop opens, so that backups stay quick. */
const LIVES_OF_A_SHOP = 50;

let shop: Shop | undefined;
afterAll(() => shop?.close());

/** Lives that a long run has found faults in. In 191, a return comes again after its item has been merged into another. */
const TELLING_SEEDS = [191];
const run = Array.from({ length: Math.ceil(COMMANDS / COMMANDS_OF_A_LIFE) }, (_, at) => SEED + at);
const seeds = [...new Set([...run, ...TELLING_SEEDS])];

test.each(seeds)('the shop agrees with the model after the life of seed %i', async (seed) => {
  if (!shop || seed % LIVES_OF_A_SHOP === 0) {
    await shop?.close();
    shop = await Shop.open();
  }
  const real = shop;
  const cast = castOf(seed);
  const life: Life = { cast, models: [emptyModel()], sent: [], story: [] };
  try {
    for (const product of cast.platformProducts) await perform(life, real, [productWebhook(product, '')]);
    for (const itemId of [...cast.ownProducts, cast.removable]) await perform(life, real, [sendItem(itemId, [])]);
    const commands = fc.sample(fc.noBias(commandsOf(cast)), { seed, numRuns: COMMANDS_OF_A_LIFE });
    await fc.asyncModelRun(() => ({ model: life, real }), commands);
    await compare(life, real);
  } catch (error) {
    if (error instanceof Error) error.message += `\n\nThe life so far:\n${life.story.join('\n')}\n`;
    // It may hang for good.
    shop = undefined;
    void real.close();
    throw error;
  }
  expect(life.sent.length).toBeGreaterThanOrEqual(COMMANDS_OF_A_LIFE);
});
