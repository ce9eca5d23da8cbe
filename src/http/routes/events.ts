import { hash } from 'node:crypto';
import { z } from 'zod';
import { servedAt } from '../../access/recommendation-id.js';
import { EVENT_TYPES } from '../../domain.js';
import type { Catalogue } from '../../catalogue/catalogue.js';
import { CREDITABLE } from '../../store/activity/attribution.js';
import { writeEvents, type NewEvent } from '../../store/activity/events.js';
import type { App } from '../app-type.js';
import { forbidden } from '../guards/access.js';
import { isCrawler } from '../guards/crawlers.js';
import { userOfToken } from '../../access/shopper-token.js';
import { Limits } from '../limits.js';
import { invalid } from '../../service/problem.js';
import { accepted, Example, id, listOf, shopperHeaders, timestamp, visitorId } from '../schemas/fields.js';
import { quantity, recommendationId, unitPrice } from '../schemas/orders.js';
import { shopperOf, signIn } from '../shoppers.js';
import type { Service } from '../../service/service.js';

const event = z
  .strictObject({
    userId: id.nullish().describe('Not needed with a `visitorId` or a token, or for a purchase with an `orderId`'),
    visitorId,
    itemId: id,
    type: z.enum(EVENT_TYPES).describe("`dismiss` means not interested: the item leaves the user's lists"),
    timestamp: timestamp.nullish(),
    orderId: id.nullish().describe('A purchase is then a line of that order, and is stored once however it comes'),
    eventId: id.nullish().describe('An event is stored once, however often its id is sent'),
    recommendationId: recommendationId.nullish().describe('Of the list that led to this event'),
    quantity: quantity.nullish(),
    price: unitPrice.nullish(),
  })
  .meta({ id: 'Event' });

const batch = z
  .strictObject({
    events: listOf(event, Limits.batch),
    visitorId: visitorId.describe("Beside a shopper's token, joins this visitor to the user, with or without events"),
  })
  .meta({
    id: 'EventBatch',
    example: { events: [{ userId: Example.user, itemId: Example.otherItem, type: 'view' }] },
  });

type GivenEvent = z.output<typeof event>;

function checkPublic(events: GivenEvent[], signedIn: string | undefined): void {
  for (const { type, userId, visitorId } of events) {
    if (type === 'purchase')
      throw forbidden("Purchases never come from a browser. Send them from the shop's back end.");
    if (!userId || signedIn) continue;
    if (type !== 'view')
      throw forbidden("Without the shopper's token, a public key may send only views under a userId.");
    if (visitorId) throw forbidden("Only the shopper's token joins a visitorId to a user. Leave out one of the two.");
  }
  if (events.length > Limits.publicBatch) {
    throw invalid([{ path: 'events', detail: `must hold at most ${Limits.publicBatch} entries with a public key` }]);
  }
}

function withShoppers(events: GivenEvent[], signedIn: string | undefined): NewEvent[] {
  return events.map((given, at) => {
    const userId = shopperOf(given, signedIn);
    if (userId || (given.type === 'purchase' && given.orderId)) return { ...given, userId };
    const detail = 'is required, unless the event has a visitorId or is a purchase with an orderId';
    throw invalid([{ path: `events[${at}].userId`, detail }]);
  });
}

/** Each visitor that stands beside a user, with that user. */
function signIns(events: GivenEvent[], signedIn: string | undefined): Map<string, string> {
  return new Map(
    events.flatMap(({ visitorId, userId }) => {
      const user = signedIn ?? userId;
      return visitorId && user ? [[visitorId, user] as const] : [];
    }),
  );
}

/** Not ahead, and for a click not before its list was served: else it would take the credit for past orders. */
function credibleTime({ timestamp, recommendationId }: NewEvent): number | undefined {
  if (timestamp == null) return undefined;
  const earliest =
    recommendationId && CREDITABLE.test(recommendationId) ? (servedAt(recommendationId) ?? Infinity) : -Infinity;
  return Math.min(Math.max(timestamp, earliest), Date.now());
}

/**
 * Anyone can read a public key off the page. So it cannot create items, join an order or date an event ahead, and its
 * event ids are kept apart: else it could take the id of a purchase to come, and have that dropped as a repeat.
 */
function fromBrowser(events: NewEvent[], catalogue: Catalogue): NewEvent[] {
  return events
    .filter(({ itemId }) => catalogue.keyOf(itemId) !== undefined)
    .map((sent) => ({
      ...sent,
      timestamp: credibleTime(sent),
      orderId: null,
      quantity: null,
      price: null,
      eventId: sent.eventId && `public:${hash('sha256', sent.eventId, 'base64url')}`,
    }));
}

export function eventRoutes(app: App, service: Service): void {
  app.post(
    '/v1/events',
    {
      config: { access: 'public' },
      schema: {
        tags: ['activity'],
        operationId: 'addEvents',
        summary: 'Store views, carts, purchases and dismissals',
        description:
          'All or nothing. Unknown users and items are created. A public key may send no purchase, and under a ' +
          '`userId` without its token only views. Its events for unknown items or from a crawler are left out.',
        headers: shopperHeaders,
        body: batch,
        response: { 200: accepted },
      },
    },
    async (request, reply) => {
      const { catalogue, lists } = service;
      const given = request.body.events;
      const signedIn = userOfToken(request, service.settings.shopperSecret);
      let events = withShoppers(given, signedIn);
      let sender: number | undefined;
      if (signedIn && request.body.visitorId) await signIn(service, request.body.visitorId, signedIn);
      if (request.key?.role === 'public') {
        checkPublic(given, signedIn);
        events = fromBrowser(events, catalogue);
        if (events.length === 0 || isCrawler(request)) return { accepted: 0 };
        service.requireDatabase();
        sender = await service.senders.admit(request, reply, events.length);
      }
      for (const each of events) {
        each.recommendationId &&= lists.ids.checked(each.recommendationId, catalogue.keyOf(each.itemId));
      }
      // What a token vouches for is no claim.
      const { itemsAdded, erased } = await writeEvents(service.db, events, signedIn ? undefined : sender);
      // A late copy of an erased user's event signs nobody in.
      const erasedUsers = new Set([...erased].map(({ userId }) => userId));
      for (const [visitor, user] of signIns(given, signedIn)) {
        if (!erasedUsers.has(user)) await signIn(service, visitor, user);
      }
      service.activity.noteWrite();
      if (itemsAdded) await service.refreshCatalogue();
      return { accepted: events.length };
    },
  );
}
