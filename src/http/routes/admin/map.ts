import { z } from 'zod';
import type { App } from '../../app-type.js';
import { colourCategories } from '../../map/colour-categories.js';
import { MapMaker } from '../../map/map-maker.js';
import type { Service } from '../../../service/service.js';

const point = z
  .object({
    itemId: z.string(),
    title: z.string().nullable(),
    imageUrl: z.string().nullable(),
    category: z.string().nullable().describe('The broadest of its categories that tells items apart'),
    x: z.number().describe('From 0 to 1, as is `y`. Only nearness means anything'),
    y: z.number(),
  })
  .meta({ id: 'MapPoint' });

const itemMap = z
  .object({
    status: z.enum(['ready', 'computing', 'no_model']).describe('While it is `computing`, ask again in a few seconds'),
    modelVersion: z.int().nullable(),
    fittedItems: z.int().describe('How many items have factors'),
    items: z.array(point).describe('Up to 3,000 of them, best sellers first'),
  })
  .meta({ id: 'ItemMap', description: 'The map, or why there is none yet' });

export function mapRoutes(app: App, service: Service): void {
  const maker = new MapMaker(service);

  app.get(
    '/v1/admin/map',
    {
      config: { problems: { 409: 'Computing the map failed; the next request tries again' } },
      schema: {
        tags: ['statistics'],
        operationId: 'getItemMap',
        summary: 'Items in two dimensions',
        description: "UMAP of the served model's item factors. The first request for a version starts the work.",
        response: { 200: itemMap },
      },
    },
    async (): Promise<z.infer<typeof itemMap>> => {
      const modelVersion = service.model.version;
      const nothing = { modelVersion, fittedItems: 0, items: [] };
      if (modelVersion === null) return { status: 'no_model', ...nothing };
      const map = await maker.read(modelVersion);
      if (!map) return { status: 'computing', ...nothing };
      const names = colourCategories(map.items);
      const items = map.items.map((item, at) => ({ ...item, category: names[at] }));
      return { status: 'ready', modelVersion, fittedItems: map.fittedItems, items };
    },
  );
}
