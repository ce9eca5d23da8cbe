/** Test rows that were given, in the numbering of a shop's own rows. */
import { type Interactions, ShopError } from '../../domain.js';
import { sharedFloat32, sharedFloat64, sharedInt32, sharedUint32, sharedUint8 } from '../../pool/shared.js';

/** `user` and `item` are rows, or −1 for one that the shop does not have. `rating` is NaN without one. */
export interface GivenRow {
  user: number;
  item: number;
  rating: number;
}

export interface GivenTest {
  test: Interactions;
  /** Numbers of rows. The model is trained on an `alreadyKnown` pair, so a score for it would mean nothing. */
  leftOut: Record<'unknownUser' | 'unknownItem' | 'alreadyKnown', number>;
}

/** Of a pair that stands twice, the later row counts. */
export function givenTestOf({ users, items, offsets, item: known }: Interactions, rows: GivenRow[]): GivenTest {
  const leftOut = { unknownUser: 0, unknownItem: 0, alreadyKnown: 0 };
  const byUser = new Map<number, GivenRow[]>();
  for (const row of rows) {
    if (row.user < 0) leftOut.unknownUser++;
    else if (row.item < 0) leftOut.unknownItem++;
    else if (byUser.has(row.user)) byUser.get(row.user)?.push(row);
    else byUser.set(row.user, [row]);
  }
  const [ends, item, rating] = [sharedUint32(users + 1), sharedInt32(rows.length), sharedFloat32(rows.length)];
  let size = 0;
  for (let user = 0; user < users; ends[++user] = size) {
    const given = byUser.get(user);
    if (!given) continue;
    const own = new Set(known.subarray(offsets[user], offsets[user + 1]));
    const fresh = given.filter((row) => !own.has(row.item));
    leftOut.alreadyKnown += given.length - fresh.length;
    for (const [row, stars] of new Map(fresh.map((each) => [each.item, each.rating]))) {
      item[size] = row;
      rating[size++] = stars;
    }
  }
  if (size === 0) {
    throw new ShopError(
      'too_little_data',
      `No test row can be scored: ${describeLeftOut(leftOut) || 'the file has none'}. ` +
        'Import the items and the training rows alone, and use the same ids in the test file.',
    );
  }
  const test = {
    users,
    items,
    offsets: ends,
    item: item.subarray(0, size),
    rating: rating.subarray(0, size),
    actions: sharedUint8(size),
    time: sharedFloat64(size).fill(NaN),
  };
  return { test, leftOut };
}

/** Empty where none was. */
export function describeLeftOut({ unknownUser, unknownItem, alreadyKnown }: GivenTest['leftOut']): string {
  const reasons = [
    [unknownUser, 'of unknown users'],
    [unknownItem, 'of unknown items'],
    [alreadyKnown, 'that the shop already has'],
  ] as const;
  return reasons.flatMap(([rows, why]) => (rows > 0 ? `${rows.toLocaleString('en')} ${why}` : [])).join(', ');
}
