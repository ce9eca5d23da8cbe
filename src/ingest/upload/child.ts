/** The process of one upload: a hostile file or a lack of memory then costs the import, never the server. */
import { ShopError } from '../../domain.js';
import { SERVER_STOPPED } from '../../store/imports/uploads.js';
import { runUpload, type UploadJob } from './run-upload.js';

const parentGone = new AbortController();
process.once('disconnect', () => parentGone.abort(new ShopError(SERVER_STOPPED.code, SERVER_STOPPED.reason)));
process.once('message', (job: UploadJob) => {
  void runUpload(job, parentGone.signal).then((failure) => process.send?.({ failure }, () => process.exit()));
});
