import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { bytes, counted } from '../../format.js';
import { useAction, useLoading } from '../../requests.js';
import { entriesOf, Tick } from '../../ui/form.js';
import { Card } from '../../ui/layout.js';
import { Fault, Notice, Progress } from '../../ui/states.js';
import { withAnswer, type Answers } from './answers.js';
import { FilePreview } from './file-preview.js';
import { Options, optionsOf } from './options.js';
import { preview, upload, type UploadOptions } from './transfer.js';

/** Its options and answers go with it, so none stays on for the next upload. */
export function PreviewCard({ files, onEnd }: { files: File[]; onEnd: () => void }): VNode {
  const [options, setOptions] = useState<UploadOptions>({});
  const [answers, setAnswers] = useState<Answers>({});
  const [[replace, force], setRetiring] = useState([false, false]);
  const [sent, setSent] = useState(0);
  const settled = { ...options, replace: replace || undefined, force: force || undefined };
  const { data, error, busy, reload } = useLoading(
    (signal) => preview(files, settled, answers, signal),
    [settled, answers],
  );
  const storing = useAction();
  const all = data ? [...data.files, ...data.unreadable] : [];
  const isSettled =
    data && !error && !busy && all.every(({ problem, questions }) => !problem && questions.length === 0);
  const size = files.reduce((sum, file) => sum + file.size, 0);
  const actions = (
    <>
      <button type="button" class="button" disabled={storing.busy} onClick={onEnd}>
        Cancel
      </button>
      <button
        type="button"
        class="button primary"
        disabled={!isSettled || storing.busy}
        onClick={() => storing.run(() => upload(files, settled, answers, setSent).then(onEnd))}
      >
        Import {counted(files.length, 'file')}
      </button>
    </>
  );
  return (
    <Card
      title="Preview"
      note="Nothing is stored yet. Check that the rows look right, and change what a column means if not."
      actions={actions}
    >
      <Fault error={storing.error} />
      <Fault error={error} retry={reload} />
      {storing.busy && <Progress label={`Uploading ${bytes(size)}`} fraction={sent} />}
      {!error && (!data || busy) && <Progress label="Reading" fraction={null} />}
      {(replace || data?.files.some(({ kind }) => kind === 'items')) && (
        <Tick
          label="These files are the whole catalogue: retire the products that they lack"
          value={replace}
          onChange={(on) => setRetiring([on, false])}
        />
      )}
      {replace && data && !busy && (
        <>
          <Notice tone="warning">
            {data.retired === undefined ? 'Products that the files lack' : counted(data.retired, 'product')} would no
            longer be recommended.
          </Notice>
          <Tick
            label="Retire them even if they are more than half"
            value={force}
            onChange={(on) => setRetiring([true, on])}
          />
        </>
      )}
      {all.map((looked) => (
        <FilePreview
          key={looked.file}
          looked={looked}
          answer={answers[looked.file]}
          onAnswer={(answer) => setAnswers((before) => withAnswer(before, looked.file, answer))}
        />
      ))}
      {data?.skipped.map(({ file }) => (
        <p class="muted fine">{file} is not recognised, and would be skipped.</p>
      ))}
      <form
        onChange={({ currentTarget }) => setOptions(optionsOf(entriesOf(currentTarget)))}
        onSubmit={(event) => event.preventDefault()}
      >
        <Options />
      </form>
    </Card>
  );
}
