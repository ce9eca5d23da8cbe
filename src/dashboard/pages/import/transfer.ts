/** Files up to the server, and rejected rows back. */
import { unwrap, type operations } from '../../../client/index.js';
import { api } from '../../session.js';

export type UploadOptions = NonNullable<operations['startImport']['parameters']['query']>;

const DOWNLOAD_MS = 60_000;

/** Sends the request as `fetch` would, which cannot tell how much of a body has gone. */
function sendForm(request: Request, form: FormData, onProgress: (fraction: number) => void): Promise<Response> {
  return new Promise((resolve, reject) => {
    const xhr = new XMLHttpRequest();
    xhr.open(request.method, request.url);
    xhr.setRequestHeader('authorization', request.headers.get('authorization') ?? '');
    xhr.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    xhr.onload = () => resolve(new Response(xhr.responseText, { status: xhr.status }));
    xhr.onerror = xhr.onabort = () => reject(new Error('The upload broke off.'));
    xhr.send(form);
  });
}

export async function upload(
  files: File[],
  query: UploadOptions,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const form = new FormData();
  for (const file of files) form.append('file', file);
  const client = api({ fetch: (request) => sendForm(request, form, onProgress) });
  await unwrap(client.POST('/v1/admin/imports', { params: { query }, body: { file: files[0].name } }));
}

/** A plain link could not carry the key. */
export async function downloadRejected(id: number): Promise<void> {
  const csv = await unwrap(api().GET('/v1/admin/imports/{id}/rejected', { params: { path: { id } }, parseAs: 'blob' }));
  const link = document.createElement('a');
  link.href = URL.createObjectURL(csv);
  link.download = `import-${id}.rejected.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
}
