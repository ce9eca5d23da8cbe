import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { CopyBuffer } from '../../../src/store/imports/copy-buffer.js';
import { StagedReviews } from '../../../src/store/imports/review-sort/staged-reviews.js';
import { createTestFolder } from '../../support/folder.js';

afterEach(() => vi.unstubAllEnvs());

const NUMBERS = 5;
const text = fc.option(fc.oneof(fc.string({ unit: 'grapheme', maxLength: 5 }), fc.constant('图'.repeat(30_000))));
const review = fc.record({
  user: fc.nat(NUMBERS - 1),
  item: fc.nat(NUMBERS - 1),
  time: fc.constantFrom(null, -1000, 0, 1.7e12),
  rating: fc.constantFrom(0.5, 3.3, 5),
  helpfulVotes: fc.option(fc.nat()),
  totalVotes: fc.option(fc.nat()),
  verified: fc.option(fc.boolean()),
  title: text,
  text,
});
/** Two numbers may have one key, a guest's key is negative, and 0 is none. */
const key = fc.constantFrom(-5000, -2, 0, 1, 2, 2049, 2 ** 30);
const keyList = fc.array(key, { minLength: NUMBERS, maxLength: NUMBERS }).map((keys) => Int32Array.from(keys));
const keyLists = fc.record({ users: keyList, items: keyList });

async function staged(rows, runBytes) {
  const reviews = new StagedReviews(runBytes);
  for (const [place, row] of rows.entries()) {
    reviews.add(row, row.user, row.item, place);
    await reviews.spill(false);
  }
  await reviews.spill(true);
  return reviews;
}

const timeOf = ({ time }) => time ?? -1e15;

function plainly(rows, { users, items }) {
  const keyed = rows.map((row) => ({ ...row, user: users[row.user], item: items[row.item] }));
  const latest = new Map<string, (typeof keyed)[0]>(
    keyed.toSorted((a, b) => timeOf(a) - timeOf(b)).map((row) => [`${row.user} ${row.item}`, row]),
  );
  const stream = new CopyBuffer();
  for (const row of [...latest.values()].sort((a, b) => a.user - b.user || a.item - b.item)) {
    if (row.user === 0 || row.item === 0) continue;
    stream.row(9).integer(row.user).integer(row.item).time(row.time).real(row.rating);
    stream.integer(row.helpfulVotes).integer(row.totalVotes).boolean(row.verified).text(row.title).text(row.text);
  }
  return stream.take();
}

it('gives the latest review of each pair in order, in runs of any size, and again after erasures with other keys', async () => {
  const erasures = fc.array(fc.tuple(fc.nat(NUMBERS - 1), fc.constantFrom(NaN, 0, 2e12)), { maxLength: 2 });
  const attempts = fc.array(fc.tuple(keyLists, erasures), { minLength: 1, maxLength: 2 });
  const rowLists = fc.array(review, { maxLength: 40, size: 'max' });
  const property = fc.asyncProperty(
    rowLists,
    fc.constantFrom(1, 300, 1e5, 1e8),
    attempts,
    async (rows, size, tries) => {
      const reviews = await staged(rows, size);
      let left = rows;
      const marks = new Map<number, number>();
      for (const [keys, erased] of tries) {
        // The time of an erasure only ever grows.
        for (const [user, time] of erased)
          if (!marks.has(user) || time > (marks.get(user) || -1)) marks.set(user, time);
        left = left.filter((row) => !(timeOf(row) <= (marks.get(row.user) ?? NaN)));
        const bereft = [...marks.keys()].filter((user) => left.every((row) => row.user !== user));
        expect([await reviews.leaveOut(marks), reviews.erased]).toEqual([bereft, rows.length - left.length]);

        await reviews.sort(keys, () => Promise.resolve());
        const isWanted = (key) => key !== 2;
        const pieces: Buffer[] = [];
        for await (const piece of reviews.latest(Uint8Array.from(keys.users, (key) => +isWanted(key))))
          pieces.push(piece);
        const wanted = left.filter(({ user }) => isWanted(keys.users[user]));
        expect(Buffer.concat(pieces).equals(plainly(wanted, keys))).toBe(true);
      }
      await reviews.close();
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 100 });
});

it('leaves no file to be seen, needs none for a few reviews, and names the remedy where it cannot write one', async () => {
  const rows = fc.sample(review, { seed: 4, numRuns: 3 });
  const folder = createTestFolder();
  vi.stubEnv('TMPDIR', folder);
  const reviews = await staged(rows, 1);
  expect(readdirSync(folder)).toEqual([]);
  await reviews.close();
  vi.stubEnv('TMPDIR', `${folder}/absent`);
  await staged(rows, 1e8);
  await expect(staged(rows, 1)).rejects.toThrow(/absent, which cannot be written.*set TMPDIR/);
});
