/** Files up to the server, and rejected rows back. */
import { unwrap, type operations, type Schemas } from '../../../client/index.js';
import { api } from '../../session.js';
import { saveFile } from '../../ui/download.js';
import type { Answers } from './answers.js';

export type UploadOptions = NonNullable<operations['startImport']['parameters']['query']>;

const PREVIEW_BYTES = 72 * 2 ** 20;

/** Sends the request as `fetch` would, which cannot tell how much of a body has gone. */
function sendForm(request: Request, form: FormData, onProgress: (fraction: number) => void): Promise<Response> {
  return new Promise((resolve, reject) => {
    const xhr = new XMLHttpRequest();
    xhr.open(request.method, request.url);
    // The form brings a type of its own, with its boundary.
    request.headers.forEach((value, name) => name !== 'content-type' && xhr.setRequestHeader(name, value));
    xhr.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    xhr.onload = () => resolve(new Response(xhr.responseText, { status: xhr.status }));
    xhr.onerror = xhr.onabort = () => reject(new Error('The upload broke off.'));
    request.signal.addEventListener('abort', () => xhr.abort());
    xhr.send(form);
  });
}

function formOf(files: File[], answers: Answers): FormData {
  const form = new FormData();
  form.append('perFile', JSON.stringify(answers));
  for (const file of files) form.append('file', file);
  return form;
}

export async function upload(
  files: File[],
  query: UploadOptions,
  answers: Answers,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const client = api({ fetch: (request) => sendForm(request, formOf(files, answers), onProgress) });
  await unwrap(client.POST('/v1/admin/imports', { params: { query }, body: { file: files[0].name } }));
}

/** The server reads no further in a preview, so more of a plain table need not be sent. */
const startOf = (file: File): File =>
  /\.(?:[ct]sv|txt|jsonl)$/i.test(file.name) && file.size > PREVIEW_BYTES
    ? new File([file.slice(0, PREVIEW_BYTES)], file.name)
    : file;

export async function preview(
  files: File[],
  options: UploadOptions,
  answers: Answers,
  signal: AbortSignal,
): Promise<Schemas['ImportPreview']> {
  const client = api({ fetch: (request) => sendForm(request, formOf(files.map(startOf), answers), () => undefined) });
  const query = { ...options, preview: true };
  const reply = await unwrap(
    client.POST('/v1/admin/imports', { params: { query }, body: { file: files[0].name }, signal }),
  );
  if (!('files' in reply)) throw new Error('The server gave no preview.');
  return reply;
}

export async function downloadRejected(id: number): Promise<void> {
  const csv = await unwrap(api().GET('/v1/admin/imports/{id}/rejected', { params: { path: { id } }, parseAs: 'blob' }));
  saveFile(`import-${id}.rejected.csv`, csv);
}
