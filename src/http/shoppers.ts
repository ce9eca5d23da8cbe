/** Whose page or event it is: a user's, a visitor's, or nobody's. */
import type { FastifyRequest } from 'fastify';
import { userOfToken } from '../access/shopper-token.js';
import { mergeVisitor, userIdOfVisitor } from '../store/activity/visitors.js';
import type { Database } from '../store/connection/database.js';
import { forbidden } from './guards/access.js';
import type { Service } from '../service/service.js';

interface Named {
  userId?: string | null;
  visitorId?: string | null;
}

/** The user id to read and write under. `signedIn` is the user of the request's token. */
export function shopperOf({ userId, visitorId }: Named, signedIn: string | undefined): string | undefined {
  if (userId && signedIn && userId !== signedIn) throw forbidden("userId is not the token's user. Leave it out.");
  return signedIn ?? userId ?? (visitorId ? userIdOfVisitor(visitorId) : undefined);
}

/** Whose history a request may read, and the user, if it names one. A public key names one only by a token. */
export function shopperToRead(
  { settings }: Service,
  request: FastifyRequest,
  named: Named,
): { shopper?: string; user?: string | null } {
  const signedIn = userOfToken(request, settings.shopperSecret);
  if (named.userId && !signedIn && request.key?.role === 'public') {
    throw forbidden("A public key may not name a user. Send the shopper's token, or ask from the shop's back end.");
  }
  return { shopper: shopperOf(named, signedIn), user: signedIn ?? named.userId };
}

/**
 * Every request that may merge these guests into users does so in here. The variants that they were dealt a moment ago
 * are stored first, so that the merge moves those too. That takes a connection, so it cannot wait for the merge's transaction.
 */
export async function mergingGuests<T>(
  service: Service,
  guests: Named[],
  merge: (db: Database) => Promise<T>,
): Promise<T> {
  for (const guest of guests) {
    const shopper = shopperOf(guest, undefined);
    if (shopper) await service.exposures.flushFor(shopper, service.merchandising.experiments.values());
  }
  return merge(service.db);
}

/** Merges a visitor into the user that it has turned out to be. Only a token or a secret key may say so. */
export function signIn(service: Service, visitorId: string, userId: string): Promise<void> {
  return mergingGuests(service, [{ visitorId }], (db) => mergeVisitor(db, visitorId, userId));
}
