import { sendLoad } from '../support/load.js';
import { figure, printTable, verdict } from '../support/report.js';
import { alternate, median } from '../support/timing.js';

const Bar = { tail: { must: 3, aim: 1.5 }, busiest: { must: 4, aim: 2 } };
/** One request in this many is the hard case, among ordinary ones: enough of them to decide the 99th percentile. */
const HARD_ONE_IN = 50;

/** At half of our peak, beside the bare route at the same rate. */
export async function tails({ server, bare, shop, seconds, rounds, peaks }) {
  const { userList, similar, busy } = shop;
  let sent = 0;
  const withBusiest = () => (sent++ % HARD_ONE_IN === 0 ? userList('', busy[0].id) : userList());
  const rows = [];
  for (const [requests, peak, next, bar] of [
    ["users' lists", peaks.userList, userList, Bar.tail],
    ...busy
      .slice(0, 1)
      .map(({ reviews }) => [
        `… 1 in ${HARD_ONE_IN} for the user with ${reviews} reviews`,
        peaks.userList,
        withBusiest,
      ]),
    ['similar items', peaks.similar, similar],
  ]) {
    const medians = [];
    const side = (target) => async () => {
      const { p50, p99, failed } = await sendLoad(target, next, { seconds, rate: peak / 2 });
      if (failed > 0) throw new Error(`${failed} requests failed: ${requests}.`);
      if (target === server) medians.push(p50);
      return p99;
    };
    const { ours, theirs } = await alternate({ ours: side(server), theirs: side(bare) }, rounds);
    rows.push({
      'at half of peak': requests,
      'requests/s': peak / 2,
      'median ms': median(medians),
      'p99 ms': ours,
      "bare route's": theirs,
      ratio: bar ? verdict(ours / theirs, bar) : `${figure(ours / theirs)}×`,
    });
  }
  printTable(rows);
}

async function oneAtATime({ server, shop: { userList, busy }, seconds, rounds }) {
  const side = (id) => async () =>
    (await sendLoad(server, () => userList('', id), { seconds: seconds / 2, connections: 1 })).p50;
  const sides = { typical: side(), ...Object.fromEntries(busy.map(({ id }, at) => [at, side(id)])) };
  const times = await alternate(sides, rounds);
  printTable(
    busy.map(({ reviews }, at) => ({
      'one at a time': `a user with ${reviews} reviews`,
      'median ms': times[at],
      'a typical user': times.typical,
      ratio: at === 0 ? verdict(times[at] / times.typical, Bar.busiest) : `${figure(times[at] / times.typical)}×`,
    })),
  );
}

export async function latency(setting) {
  await tails(setting);
  console.log();
  await oneAtATime(setting);
}
