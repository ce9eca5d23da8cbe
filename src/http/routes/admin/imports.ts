import { Readable } from 'node:stream';
import { z } from 'zod';
import { formatRows } from '../../../ingest/output/csv-output.js';
import { MAX_KEPT_REJECTED_ROWS } from '../../../ingest/limits.js';
import { Scratch } from '../../../ingest/read/scratch.js';
import { REJECTED_COLUMNS } from '../../../ingest/output/rejected-rows.js';
import { Uploads } from '../../../ingest/upload/uploads.js';
import { uploadSchema, type Upload } from '../../../store/imports/upload-records.js';
import { readRejectedRows, readUploads } from '../../../store/imports/uploads.js';
import type { App } from '../../app-type.js';
import { notFound } from '../../../service/problem.js';
import { csvReply, pageSize, serial } from '../../schemas/fields.js';
import type { Service } from '../../../service/service.js';
import { acceptUploads, receiveUpload, uploadOptions } from '../../upload.js';

const tags = ['imports'];
const params = z.object({ id: serial });
const problems = { 404: 'There is no such import' };

const upload = uploadSchema.meta({ id: 'Import', description: 'The import' });
const started = uploadSchema
  .pick({ id: true, status: true })
  .meta({ id: 'StartedImport', description: 'It has begun' });
const uploadList = z.object({ imports: z.array(upload) }).meta({ id: 'ImportList', description: 'Newest first' });
const form = z.object({ file: z.string().meta({ format: 'binary', description: 'Repeat it for several files' }) });

export function importRoutes(app: App, service: Service): void {
  void app.register((scope) => uploadRoute(scope.withTypeProvider(), service));

  async function find(id: number): Promise<Upload> {
    const found = (await readUploads(service.reads, { id })).at(0);
    if (!found) throw notFound('import', id);
    return found;
  }

  app.get(
    '/v1/admin/imports',
    {
      schema: {
        tags,
        operationId: 'listImports',
        summary: 'Recent uploads',
        querystring: z.object({ limit: pageSize(20) }),
        response: { 200: uploadList },
      },
    },
    async ({ query }) => ({ imports: await readUploads(service.reads, query) }),
  );

  app.get(
    '/v1/admin/imports/:id',
    {
      config: { problems },
      schema: {
        tags,
        operationId: 'getImport',
        summary: 'One upload, with its progress and report',
        params,
        response: { 200: upload },
      },
    },
    async ({ params: { id } }) => {
      const found = await find(id);
      // Whoever reads that an import has ended finds its items in the next list from this server.
      if (found.status !== 'running') await service.refreshCatalogue();
      return found;
    },
  );

  app.get(
    '/v1/admin/imports/:id/rejected',
    {
      config: { problems },
      schema: {
        tags,
        operationId: 'getRejectedRows',
        summary: "An upload's rejected rows, as CSV",
        description: `The first ${MAX_KEPT_REJECTED_ROWS}, with e-mail addresses replaced by their hashes.`,
        params,
        response: { 200: csvReply(`The columns ${REJECTED_COLUMNS.join(', ')}`) },
      },
    },
    async ({ params: { id } }, reply) => {
      await find(id);
      reply
        .type('text/csv; charset=utf-8')
        .header('content-disposition', `attachment; filename="import-${id}.rejected.csv"`);
      return Readable.from(formatRows('csv', REJECTED_COLUMNS, readRejectedRows(service.reads, id)));
    },
  );
}

async function uploadRoute(app: App, service: Service): Promise<void> {
  const uploads = new Uploads(service.longWork);
  await acceptUploads(app);

  app.post(
    '/v1/admin/imports',
    {
      config: { upload: true, problems: { 409: 'Too many uploads are waiting' } },
      schema: {
        tags,
        operationId: 'startImport',
        summary: 'Upload files of items, orders, events or reviews',
        description:
          'Takes what `alsobought import` takes: as a form, whose fields may also give the parameters, or as the bare body.',
        consumes: ['multipart/form-data'],
        querystring: uploadOptions,
        body: form,
        response: { 202: started },
      },
    },
    async (request, reply) => {
      service.requireDatabase();
      uploads.requireRoom();
      const scratch = new Scratch();
      try {
        const { files, options } = await receiveUpload(request, request.query, scratch);
        const upload = { files, options: { ...options, shopUrl: service.settings.shopUrl } };
        const id = await uploads.start(upload, scratch, service.jobs.options('api'));
        return reply.code(202).header('location', `/v1/admin/imports/${id}`).send({ id, status: 'running' });
      } catch (error) {
        await scratch.remove();
        throw error;
      }
    },
  );
}
