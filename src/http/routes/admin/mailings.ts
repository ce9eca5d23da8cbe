import { Readable } from 'node:stream';
import { z } from 'zod';
import { formatRows } from '../../../ingest/output/csv-output.js';
import { Scratch } from '../../../ingest/read/scratch.js';
import { openMailingFiles, startMailing } from '../../../service/mailing.js';
import { invalid } from '../../../service/problem.js';
import type { Service } from '../../../service/service.js';
import { type Asked, inChunks } from '../../../training/batch/batch.js';
import { answer, type BatchPart, type BatchShop } from '../../../training/batch/rows.js';
import type { App } from '../../app-type.js';
import { Limits } from '../../limits.js';
import { placedRow, shopOf } from '../../lists/list-request.js';
import { csvReply, fromUrl } from '../../schemas/fields.js';
import { definitionName } from '../../schemas/merchandising.js';
import { acceptUploads, receiveFiles } from '../../upload.js';

/** Shoppers' requests are answered between chunks. */
const RECIPIENTS_A_CHUNK = 10;

const query = z.object({
  placement: definitionName.meta({ example: 'for-you' }),
  limit: fromUrl(z.int().min(1).max(Limits.row))
    .optional()
    .describe("Items for each person; the placement's unless given"),
});

const form = z.object({
  file: z.string().meta({ format: 'binary', description: 'The recipients, with a column `email` or `user_id`' }),
  after: z
    .string()
    .optional()
    .meta({ format: 'binary', description: 'An earlier mailing, whose items are left out. Repeat it for several' }),
});

export async function mailingRoutes(app: App, service: Service): Promise<void> {
  await app.register(async (scope: App) => {
    await acceptUploads(scope);
    scope.post(
      '/v1/admin/mailings',
      {
        config: { upload: true },
        schema: {
          tags: ['lists'],
          operationId: 'makeMailing',
          summary: "Add each recipient's products to a newsletter's file",
          description:
            'As `alsobought mailing`. Nothing is stored. The header `X-Recipients` says how many rows will come.',
          consumes: ['multipart/form-data'],
          querystring: query,
          body: form,
          response: { 200: csvReply('The file, with `item1_id`, `item1_title` and so on') },
        },
      },
      async (request, reply) => {
        const { placement, limit } = request.query;
        const row = placedRow(service, placement, 'placement');
        const scratch = new Scratch();
        reply.raw.once('close', () => void scratch.remove());
        const { files } = await receiveFiles(request, scratch);
        const [file, ...others] = files.filter(({ field }) => field !== 'after');
        if (!file || others.length > 0) throw invalid([{ path: 'file', detail: 'must be one file' }]);
        const after = files.filter(({ field }) => field === 'after');
        const opened = await openMailingFiles(file, after, scratch);

        const shop: BatchShop = {
          ...shopOf(service),
          // A new model closes the old one, so it is taken at each use.
          get recommender() {
            return service.model.recommender;
          },
          db: service.reads,
          listIds: service.lists.ids,
          modelVersion: service.model.version,
          row,
          time: Date.now() / 1000,
        };
        const wanted = { kind: 'mailing', placement, limit, shopUrl: service.settings.shopUrl } as const;
        async function* run(asked: Asked): AsyncGenerator<BatchPart> {
          for await (const chunk of inChunks(asked, RECIPIENTS_A_CHUNK)) yield await answer(shop, wanted, chunk);
        }
        const { columns, rows } = startMailing(opened, { row, run }, limit);
        reply.type('text/csv; charset=utf-8').header('x-recipients', opened.recipients.count);
        return Readable.from(formatRows('csv', columns, rows));
      },
    );
  });
}
