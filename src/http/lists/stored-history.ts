/** Lists from a user's stored history, of which a request reads a bounded part. */
import type { HistoryEntry } from '../../domain.js';
import { Draft } from '../../lists/ranking/draft.js';
import type { ValidKey } from '../../store/access/keys.js';
import { readHistory, readRecentHistory, readReviewsOf, type RecentHistory } from '../../store/activity/history.js';
import { forbidden } from '../guards/access.js';
import type { Service } from '../../service/service.js';

/** Who still owns what is found after so many rounds has their whole history read. */
const MOST_ROUNDS = 3;

export const NO_HISTORY: RecentHistory = { userId: '', entries: [], isCut: false };

/** Empty without a user. */
export async function storedHistory(
  service: Service,
  key: ValidKey | null,
  userId?: string | null,
): Promise<RecentHistory> {
  if (!userId) return NO_HISTORY;
  if (key?.role === 'public') throw forbidden("A public key may not name a user. Ask from the shop's back end.");
  return readRecentHistory(service.reads, userId);
}

/**
 * Gives what `make` makes of a history. Where old reviews were left out, it is first called for a draft, and the database
 * is asked which of its candidates they are of. `make` passes the draft on to every list.
 */
export async function fromHistory<Lists>(
  service: Service,
  { userId, entries, isCut }: RecentHistory,
  make: (history: HistoryEntry[], draft?: Draft) => Lists,
): Promise<Lists> {
  if (!isCut) return make(entries);
  const draft = new Draft();
  let history = entries;
  for (let round = 0; ; round++) {
    const lists = make(history, draft);
    if (draft.isSettled) return lists;
    if (round === MOST_ROUNDS) return make(await readHistory(service.reads, userId));
    const doubts = service.catalogue.withGroupMates(draft.doubts());
    if (doubts.length > 0) history = history.concat(await readReviewsOf(service.reads, userId, doubts));
  }
}
