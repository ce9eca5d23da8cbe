import type { FastifyRequest } from 'fastify';
import { assignVariant, overridesOf } from '../../lists/experiments/experiment.js';
import { fillRows, type Placement } from '../../lists/placements/page.js';
import { readRecentHistory, type RecentHistory } from '../../store/activity/history.js';
import { readVariants } from '../../store/merchandising/exposures.js';
import type { App } from '../app-type.js';
import { checkedFilter } from '../filters.js';
import { forbidden } from '../guards/access.js';
import { isCrawler } from '../guards/crawlers.js';
import { userOfToken } from '../guards/shopper-token.js';
import { Limits } from '../limits.js';
import { keysOf, postedHistory } from '../lists/list-page.js';
import { itemsOf, kindOf, sendJson } from '../lists/list-reply.js';
import { invalid } from '../../service/problem.js';
import { shopperHeaders } from '../schemas/fields.js';
import { pageReply, pageRequest } from '../schemas/merchandising.js';
import { shopperOf, signIn } from '../shoppers.js';
import { isPreview } from '../../service/list-counter.js';
import type { Service } from '../../service/service.js';
import { fromHistory, NO_HISTORY } from '../lists/stored-history.js';

interface Row {
  name: string;
  placement: Placement;
  variant?: string;
}

/** Whether a shopper will see the reply. */
const isSeen = (request: FastifyRequest): boolean =>
  request.key?.role === 'public' ? !isCrawler(request) : !isPreview(request);

/** The rows as the shopper's variants have them. A shopper who is new to an experiment is noted. */
async function underExperiments(
  service: Service,
  request: FastifyRequest,
  rows: Row[],
  shopper: string,
): Promise<Row[]> {
  const { experiments } = service.merchandising;
  if (!rows.some(({ name }) => experiments.has(name))) return rows;
  const stored = await readVariants(service.reads, shopper);
  const isPublic = request.key?.role === 'public';
  return rows.map((row) => {
    const experiment = experiments.get(row.name);
    if (!experiment) return row;
    const place = stored.get(experiment.id) ?? assignVariant(experiment, shopper);
    if (isSeen(request) && !stored.has(experiment.id)) {
      const sender = isPublic ? service.senders.numberOf(request) : undefined;
      service.exposures.note({ shopper, experiment: experiment.id, variant: place, time: Date.now(), sender });
    }
    const variant = experiment.variants[place];
    return { ...row, placement: { ...row.placement, ...overridesOf(variant) }, variant: variant.name };
  });
}

export function pageRoutes(app: App, service: Service): void {
  const { catalogue, merchandising, model, lists, settings } = service;

  app.post(
    '/v1/page',
    {
      config: { access: 'public' },
      schema: {
        tags: ['lists'],
        operationId: 'fillPage',
        summary: 'All the rows of a page',
        description:
          "No item or group stands twice, and none is the page's own or in the cart. A row about an item or a cart " +
          'is empty where the page has none.',
        headers: shopperHeaders,
        body: pageRequest,
        response: { 200: pageReply },
      },
    },
    async (request, reply) => {
      const { body, key } = request;
      const { itemId, userId, visitorId, filter } = body;
      const signedIn = userOfToken(request, settings.shopperSecret);
      if (userId && !signedIn && key?.role === 'public') {
        throw forbidden("A public key may not name a user. Send the shopper's token, or ask from the shop's back end.");
      }
      const shopper = shopperOf(body, signedIn);
      const asked = body.placements.map((name, at) => {
        const placement = merchandising.placements.get(name);
        if (!placement) throw invalid([{ path: `placements[${at}]`, detail: 'is not the name of a placement' }]);
        return { name, placement };
      });
      const { selections } = merchandising;
      if (filter !== undefined) checkedFilter('filter', filter, (text) => selections.parse(text));
      const user = signedIn ?? userId;
      if (user && visitorId) await signIn(service, visitorId, user);
      const [stored, rows]: [RecentHistory, Row[]] = shopper
        ? await Promise.all([
            readRecentHistory(service.reads, shopper),
            underExperiments(service, request, asked, shopper),
          ])
        : [NO_HISTORY, asked];
      const posted = postedHistory(catalogue, body.history ?? []);
      const filled = await fromHistory(service, stored, (history, draft) =>
        fillRows({ catalogue, recommender: model.recommender, selections, rules: merchandising.rules }, rows, {
          history: history.concat(posted),
          draft,
          explain: body.explain,
          predict: body.predict,
          item: itemId ? catalogue.keyOf(itemId) : undefined,
          cart: keysOf(catalogue, body.cart ?? []),
          categories: body.category,
          filter,
          repeat: settings.repeatPurchases,
          newItemShare: settings.newItemShare,
        }),
      );
      const json = rows.map(({ name, placement: { list, title = null }, variant }, at) => {
        const { json: items, keys } = itemsOf(service, filled[at], Limits.replyBytes / rows.length);
        const credit = { kind: kindOf(list, shopper !== undefined), modelVersion: model.version, placement: name };
        const recommendationId = lists.serve(credit, keys, isSeen(request) && keys.length > 0);
        return `${JSON.stringify({ placement: name, title, recommendationId, variant }).slice(0, -1)},"items":[${items}]}`;
      });
      sendJson(reply, `{"rows":[${json.join()}]}`);
      return reply;
    },
  );
}
