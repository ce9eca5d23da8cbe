import { Readable } from 'node:stream';
import { z } from 'zod';
import { formatRows, type OutputRow } from '../../../ingest/output/csv-output.js';
import { MAX_KEPT_REJECTED_ROWS } from '../../../ingest/limits.js';
import { Scratch } from '../../../ingest/read/scratch.js';
import { REJECTED_COLUMNS, RejectedColumns } from '../../../ingest/output/rejected-rows.js';
import { Uploads } from '../../../ingest/upload/uploads.js';
import { uploadSchema, type Upload } from '../../../store/imports/upload-records.js';
import { readRejectedColumns, readRejectedRows, readUploads } from '../../../store/imports/uploads.js';
import { lastImportSchema, readLastImport, undoLastImport, undoneSchema } from '../../../store/imports/undo.js';
import type { App } from '../../app-type.js';
import { notFound } from '../../../service/problem.js';
import { csvReply, pageSize, serial } from '../../schemas/fields.js';
import { importPreview } from '../../schemas/import-preview.js';
import type { Service } from '../../../service/service.js';
import { acceptUploads, receiveUpload, uploadOptions } from '../../upload.js';

const tags = ['imports'];
const params = z.object({ id: serial });
const problems = { 404: 'There is no such import' };

const upload = uploadSchema.meta({ id: 'Import', description: 'The import' });
const started = uploadSchema
  .pick({ id: true, status: true })
  .meta({ id: 'StartedImport', description: 'It has begun' });
const uploadList = z
  .object({
    imports: z.array(upload),
    last: lastImportSchema.optional().describe('The last import that stored a file, by upload or by command'),
  })
  .meta({ id: 'ImportList', description: 'Newest first' });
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
    async ({ query }) => ({
      imports: await readUploads(service.reads, query),
      last: await readLastImport(service.reads.pool),
    }),
  );

  app.post(
    '/v1/admin/imports/undo',
    {
      config: { problems: { 409: 'There is nothing to undo, or an import is being stored' } },
      schema: {
        tags,
        operationId: 'undoImport',
        summary: 'Remove the orders, events and reviews that the last import added',
        querystring: z.object({
          id: serial
            .optional()
            .describe('That of `last` in the list of uploads. It is refused if another has come since'),
        }),
        response: { 200: undoneSchema.meta({ id: 'UndoneImport', description: 'What was removed' }) },
      },
    },
    async ({ query }) => {
      const undone = await undoLastImport(service.longWork, query.id);
      service.activity.noteWrite();
      await service.refreshCatalogue();
      return undone;
    },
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
        description: `The first ${MAX_KEPT_REJECTED_ROWS}, with e-mail addresses replaced by their hashes. Mended in its later columns, the file imports as it stands.`,
        params,
        response: { 200: csvReply(`The columns ${REJECTED_COLUMNS.join(', ')}, and then those of the uploaded files`) },
      },
    },
    async ({ params: { id } }, reply) => {
      await find(id);
      reply
        .type('text/csv; charset=utf-8')
        .header('content-disposition', `attachment; filename="import-${id}.rejected.csv"`);
      const columns = new RejectedColumns(await readRejectedColumns(service.reads, id));
      async function* rows(): AsyncGenerator<OutputRow[]> {
        for await (const kept of readRejectedRows(service.reads, id)) yield kept.map((row) => columns.rowOf(...row));
      }
      return Readable.from(formatRows('csv', columns.names, rows()));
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
        response: { 200: importPreview, 202: started },
      },
    },
    async (request, reply) => {
      service.requireDatabase();
      uploads.requireRoom();
      const scratch = new Scratch();
      try {
        const { files, options } = await receiveUpload(request, request.query, scratch);
        const upload = { files, options: { ...options, shopUrl: service.settings.shopUrl } };
        if (options.preview) {
          const gone = new AbortController();
          reply.raw.once('close', () => gone.abort());
          return await uploads.preview(upload, gone.signal).finally(() => scratch.remove());
        }
        const id = await uploads.start(upload, scratch, service.jobs.options('api'));
        return reply.code(202).header('location', `/v1/admin/imports/${id}`).send({ id, status: 'running' });
      } catch (error) {
        await scratch.remove();
        throw error;
      }
    },
  );
}
