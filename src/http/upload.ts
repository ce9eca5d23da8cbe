/** Streams an upload to disk, from a form or from the bare body. */
import multipart from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { EVENT_TYPES } from '../domain.js';
import { formatBytes, MAX_FILE_BYTES } from '../ingest/limits.js';
import { checkOptions } from '../ingest/options.js';
import type { Scratch } from '../ingest/read/scratch.js';
import type { UploadRequest } from '../ingest/upload/run-upload.js';
import { isDiskFull } from '../store/connection/faults.js';
import type { App } from './app-type.js';
import { declaredBytes } from './guards/slow-clients.js';
import { invalid, Problem } from '../service/problem.js';
import { fromUrl, text } from './schemas/fields.js';
import { compileValidator } from './validation.js';

const MAX_UPLOADED_FILES = 100;

const MAX_FIELD_BYTES = 100_000;

export const answer = z
  .strictObject({
    map: text(10_000).describe('Names columns, or numbers them from 1: `user=Customer,item=SKU`'),
    format: text(100).describe('The layout, such as `reviews`, `events`, `orders` or `items`'),
    dateFormat: text(100).describe('The order in dates such as 03/04/2026: `dmy`, `mdy` or `ymd`'),
    decimalMark: z.enum(['point', 'comma']).describe('For prices such as 1,299'),
    type: z.enum(EVENT_TYPES).describe('The type of events whose file names none'),
    earlier: z
      .enum(['replace', 'keep'])
      .describe("For a mended copy of a file without order numbers: whether the earlier one's purchases go"),
  })
  .partial();

const perFile = text(MAX_FIELD_BYTES)
  .transform((json, context): unknown => {
    try {
      return JSON.parse(json);
    } catch {
      context.addIssue('must be JSON');
      return z.NEVER;
    }
  })
  .pipe(z.record(z.string(), answer))
  .describe(
    'JSON: by the name of a file, the `map`, `format`, `dateFormat`, `decimalMark`, `type` or `earlier` that holds for it alone',
  );

export const uploadOptions = z
  .strictObject({
    ...answer.shape,
    perFile,
    preview: fromUrl(z.boolean()).describe('Store nothing, and say how the files would be read'),
    overrule: fromUrl(z.boolean()).describe(
      'The orders count, even where earlier files have had them cancelled or refunded',
    ),
    forget: fromUrl(z.boolean()).describe('Do not use the answers of an earlier upload with the same headers'),
    name: text(200).describe('The name of a file that is sent as the bare body'),
    encoding: text(100).describe('For files that are neither Unicode nor Windows-1252'),
    scale: fromUrl(z.number().min(1).max(1000)).describe('The best rating of the file, such as 10'),
    fees: text(10_000).describe('Names, ids or SKUs of order lines that are fees, with commas between them'),
    notFees: text(10_000).describe('Those of products that were taken for fees, or `all`'),
    statuses: text(10_000).describe('What statuses of orders mean: `On hold=paid,Lost=cancelled`'),
    eventWords: text(10_000).describe('What the names of events mean: `peek=view,click=skip`'),
    replace: fromUrl(z.boolean()).describe(
      'The files are the whole catalogue: items that they lack become unavailable',
    ),
    force: fromUrl(z.boolean()).describe('With `replace`, even where that is more than half of the items'),
    strict: fromUrl(z.boolean()).describe('Fail on the first bad row'),
  })
  .partial();

type Options = z.infer<typeof uploadOptions>;

/** For a scope of its own, whose routes take a body of any type and leave it a stream. */
export async function acceptUploads(scope: App): Promise<void> {
  scope.setValidatorCompiler<z.ZodType>((route) => (route.httpPart === 'body' ? () => true : compileValidator(route)));
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', (_request, _body, done) => done(null));
  await scope.register(multipart, {
    limits: { fileSize: MAX_FILE_BYTES, files: MAX_UPLOADED_FILES, fields: 20, fieldSize: MAX_FIELD_BYTES },
  });
}

interface Received {
  /** `field` is the form's. */
  files: { name: string; path: string; field?: string }[];
  fields: Map<string, unknown>;
}

/** `name` is that of a file that is the bare body. */
export async function receiveFiles(request: FastifyRequest, scratch: Scratch, name?: string): Promise<Received> {
  if ((declaredBytes(request) ?? 0) > MAX_FILE_BYTES) throw tooLarge();
  const files: Received['files'] = [];
  const fields = new Map<string, unknown>();
  let bytes = 0;
  async function* counted(content: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of content) {
      if ((bytes += chunk.length) >= MAX_FILE_BYTES) throw tooLarge();
      yield chunk;
    }
  }
  const save = async (name: string | undefined, content: AsyncIterable<Buffer>, field?: string): Promise<void> => {
    const path = await scratch.save(counted(content));
    files.push({ name: name?.replace(/[\p{Cc}\p{Surrogate}]/gu, '').slice(0, 200) || 'upload', path, field });
  };
  try {
    if (!request.isMultipart()) await save(name, request.raw);
    else {
      for await (const part of request.parts()) {
        if (part.type === 'file') await save(part.filename, part.file, part.fieldname);
        else if (part.valueTruncated)
          throw invalid([{ path: part.fieldname, detail: `must have at most ${MAX_FIELD_BYTES} bytes` }]);
        else if (part.value !== '') fields.set(part.fieldname, part.value);
      }
    }
  } catch (error) {
    throw problemOf(error);
  }
  if (bytes === 0) throw invalid([{ path: 'file', detail: 'is missing or empty: send it in a form, or as the body' }]);
  return { files, fields };
}

export async function receiveUpload(
  request: FastifyRequest,
  query: Options,
  scratch: Scratch,
): Promise<{ files: UploadRequest['files']; options: Options }> {
  checkOptions(query);
  const { files, fields } = await receiveFiles(request, scratch, query.name);
  const options = { ...query, ...optionsIn(fields) };
  checkOptions(options);
  return { files, options };
}

function optionsIn(fields: Map<string, unknown>): Options {
  const { data, error } = uploadOptions.safeParse(Object.fromEntries(fields));
  if (data) return data;
  throw invalid(error.issues.map(({ path, message }) => ({ path: path.join('.') || 'body', detail: message })));
}

function tooLarge(): Problem {
  return new Problem(
    413,
    'body_too_large',
    `An upload may have up to ${formatBytes(MAX_FILE_BYTES)}. Compress or split it.`,
  );
}

/** What fails while a body arrives is the body, unless it is our disk. */
function problemOf(error: unknown): unknown {
  if (isDiskFull(error))
    return new Problem(503, 'disk_full', "The server's temporary folder has no room for the upload.");
  if (error instanceof Problem || !(error instanceof Error) || 'path' in error) return error;
  return invalid([{ path: 'body', detail: `is no whole upload (${error.message})` }]);
}
