import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { postmasterOf, processesIn } from '../support/processes.js';
import { Site } from './site.js';
import { ALL_SERVED, outcomesOf, Traffic } from './traffic.js';

/** Milliseconds to wait before each kill. */
const moments = (count: number, max: number, seed: number) =>
  fc.sample(fc.noBias(fc.nat({ max })), { numRuns: count, seed });

const site = new Site();
let traffic: Traffic;
beforeAll(async () => {
  await site.stock();
  traffic = await Traffic.start(site);
  // From here on only the servers keep the embedded database running.
  await site.disconnect();
});
afterAll(async () => {
  await traffic.stop();
  await site.close();
});

it('serves on from one server while the other is killed, 20 times, as it starts or as it serves', async () => {
  let [victim, other] = await Promise.all([site.serve(), site.serve()]);
  for (const [round, moment] of moments(20, 600, 7).entries()) {
    const since = traffic.fromNow();
    await sleep(moment);
    await victim.stop('SIGKILL');
    await traffic.flows();
    expect(outcomesOf(since().filter(({ server }) => server === other))).toEqual(ALL_SERVED);
    if (round % 3 === 0) victim = site.launch();
    else [victim, other] = [other, await site.serve()];
  }
  await traffic.expectSound();
  await site.close();
});

it('restarts without repair when the only server is killed, with or without its Postgres', async () => {
  let server = await site.serve();
  for (const [round, moment] of moments(4, 300, 11).entries()) {
    await traffic.flows();
    await sleep(moment);
    if (round % 2 === 1) process.kill(postmasterOf(site.dataDir), 'SIGKILL');
    await server.stop('SIGKILL');
    server = await site.serve();
  }
  await traffic.expectSound();

  await site.disconnect();
  await server.stop('SIGKILL');
  await expect.poll(() => processesIn(site.dataDir)).toEqual([]);
});
