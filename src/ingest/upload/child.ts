/** The process of one upload: a hostile file or a lack of memory then costs the import, never the server. */
import { runUpload, type UploadMessage, type UploadRequest } from './run-upload.js';

const send = (message: UploadMessage, sent = (): void => undefined): void => void process.send?.(message, sent);

const parentGone = new AbortController();
process.once('disconnect', () => parentGone.abort());
process.once('message', (request: UploadRequest) => {
  void runUpload(request, parentGone.signal, (progress) => send({ progress })).then((outcome) =>
    send(outcome, () => process.exit()),
  );
});
