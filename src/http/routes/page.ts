import type { FastifyRequest } from 'fastify';
import { underExperiment } from '../../lists/experiments/experiment.js';
import { fillRows } from '../../lists/fill-rows.js';
import { countedAs } from '../../lists/kinds/index.js';
import { type Row, titleOf } from '../../lists/placements/placement.js';
import { isPreview } from '../../service/list-counter.js';
import type { Service } from '../../service/service.js';
import { readVariants } from '../../store/merchandising/exposures.js';
import type { App } from '../app-type.js';
import { isCrawler } from '../guards/crawlers.js';
import { Limits } from '../limits.js';
import { itemsOf, sendJson } from '../lists/list-reply.js';
import { checkOptions, contextOf, placedRow, shopOf, storedHistory } from '../lists/list-request.js';
import { shopperHeaders } from '../schemas/fields.js';
import { pageReply, pageRequest } from '../schemas/merchandising.js';
import { shopperToRead, signIn } from '../shoppers.js';

type PageRow = Row & { name: string; variant?: string };

/** Whether a shopper will see the reply. */
const isSeen = (request: FastifyRequest): boolean =>
  request.key?.role === 'public' ? !isCrawler(request) : !isPreview(request);

/** The rows as the shopper's variants have them. A shopper who is new to an experiment is noted. */
async function underExperiments(
  service: Service,
  request: FastifyRequest,
  rows: PageRow[],
  shopper: string | undefined,
): Promise<PageRow[]> {
  const { experiments } = service.merchandising;
  if (!shopper || !rows.some(({ name }) => experiments.has(name))) return rows;
  const stored = await readVariants(service.reads, shopper);
  const isPublic = request.key?.role === 'public';
  return rows.map((row) => {
    const experiment = experiments.get(row.name);
    if (!experiment) return row;
    const { placement, variant, place } = underExperiment(row, experiment, shopper, stored.get(experiment.id));
    if (isSeen(request) && !stored.has(experiment.id)) {
      const sender = isPublic ? service.senders.numberOf(request) : undefined;
      service.exposures.note({ shopper, experiment: experiment.id, variant: place, time: Date.now(), sender });
    }
    return { ...placement, variant };
  });
}

export function pageRoutes(app: App, service: Service): void {
  const { catalogue, model, lists } = service;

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
      const { placements, ...body } = request.body;
      const { shopper, user } = shopperToRead(service, request, body);
      const asked = placements.map((name, at) => placedRow(service, name, `placements[${at}]`));
      checkOptions(service, request, body, true);
      if (user && body.visitorId) await signIn(service, body.visitorId, user);
      const [stored, rows] = await Promise.all([
        storedHistory(service, shopper),
        underExperiments(service, request, asked, shopper),
      ]);
      const filled = fillRows(shopOf(service), rows, contextOf(service, request, body, stored));
      if (isSeen(request)) lists.countPage(placements, body.itemId ? 'item' : body.cart?.length ? 'cart' : 'nothing');
      const shape = { mostBytes: Limits.replyBytes / rows.length, attributes: body.attributes };
      const json = rows.map((row, at) => {
        const { name: placement, list, variant } = row;
        const { json: items, keys } = itemsOf(service, request, filled[at], shape);
        const credit = { kind: countedAs(list, shopper !== undefined), modelVersion: model.version, placement };
        const recommendationId = lists.serve(credit, keys, isSeen(request) && keys.length > 0);
        const item = catalogue.get(filled[at].about ?? -1);
        const about = item && { itemId: item.itemId, title: item.title };
        const head = { placement, title: titleOf(row, item?.title), recommendationId, variant, about };
        return `${JSON.stringify(head).slice(0, -1)},"items":[${items}]}`;
      });
      const own = body.itemId ? catalogue.keyOf(body.itemId) : undefined;
      const url = own === undefined || catalogue.isHidden(own) ? null : (catalogue.get(own)?.url ?? null);
      sendJson(reply, `{"rows":[${json.join()}]${body.itemId ? `,"itemUrl":${JSON.stringify(url)}` : ''}}`);
      return reply;
    },
  );
}
