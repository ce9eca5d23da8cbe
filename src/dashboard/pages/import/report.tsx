import type { VNode } from 'preact';
import type { Schemas } from '../../../client/index.js';
import { count, counted } from '../../format.js';
import { useAction } from '../../requests.js';
import { linkTo } from '../../route.js';
import { Card, Facts } from '../../ui/layout.js';
import { Badge, Fault, Notice, Progress, When } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { downloadRejected } from './transfer.js';
import { withoutFlags } from './wording.js';

type Guess = NonNullable<Schemas['ImportedFile']['guesses']>[number];

const ABOUT: Record<Guess['about'], string> = { fee: 'Line', status: 'Status', event: 'Event', price: 'Column' };
/** As the preview's options are labelled. */
const OPTIONS: Record<string, string | undefined> = {
  fees: 'Lines that are fees',
  notFees: 'Lines that are no fees',
  statuses: 'Meanings of statuses',
  eventWords: 'Meanings of events',
  map: 'Columns',
};

function Guesses({ file, guesses }: { file: string; guesses: Guess[] }): VNode {
  const meaning = ({ takenAs, leftOut }: Guess): string =>
    `${takenAs === 'skip' ? 'another step' : takenAs}${leftOut ? ', left out' : ''}`;
  return (
    <Table
      label={`What was guessed in ${file}`}
      rows={guesses}
      columns={[
        { name: 'What was guessed', kind: 'prose', cell: ({ about, value }) => `${ABOUT[about]} “${value}”` },
        { name: 'Taken as', cell: meaning },
        { name: 'Rows', kind: 'number', cell: ({ rows }) => count(rows) },
        { name: 'Option that changes it', cell: ({ override }) => OPTIONS[override] ?? override },
      ]}
    />
  );
}

type Reasons = Schemas['ImportedFile']['reasons'];

function Reasons({ file, fate, reasons }: { file: string; fate: string; reasons: Reasons }): VNode | null {
  if (reasons.length === 0) return null;
  return (
    <Table
      label={`Why rows of ${file} are ${fate}`}
      rows={reasons}
      columns={[
        { name: `Why rows are ${fate}`, kind: 'prose', cell: ({ reason }) => withoutFlags(reason) },
        { name: 'Rows', kind: 'number', cell: (reason) => count(reason.count) },
        { name: 'First at line', kind: 'number', cell: ({ firstLine }) => (firstLine > 0 ? count(firstLine) : '') },
      ]}
    />
  );
}

/** What a preview and a report both say. */
export function Findings({ report }: { report: Schemas['ImportedFile'] }): VNode {
  const { file, warnings, guesses = [], reasons, leftOutReasons } = report;
  return (
    <>
      {warnings.map((warning) => (
        <Notice tone="warning">{withoutFlags(warning)}</Notice>
      ))}
      {guesses.some(({ about }) => about !== 'price') && <Guesses file={file} guesses={guesses} />}
      <Reasons file={file} fate="rejected" reasons={reasons} />
      <Reasons file={file} fate="left out" reasons={leftOutReasons} />
    </>
  );
}

function FileReport({ report }: { report: Schemas['ImportedFile'] }): VNode {
  const { file, kind, format, syntax, columns, unreadColumns, retired } = report;
  const read = Object.entries(columns).map(([field, column]) => (field === column ? field : `${column} as ${field}`));
  return (
    <div class="stack part">
      <div>
        <h3>{file}</h3>
        <p class="muted fine">
          Holds {kind}; {syntax}, in the layout <code>{format}</code>.{read.length > 0 && ` Read: ${read.join(', ')}.`}
          {unreadColumns.length > 0 && ` Not read: ${unreadColumns.join(', ')}.`}
        </p>
      </div>
      <Facts
        of={[
          ['Rows', count(report.rows)],
          ['Imported', count(report.imported)],
          ['Duplicates', count(report.duplicates)],
          ['Rejected', count(report.rejected)],
          ['Left out', count(report.leftOut)],
        ]}
      />
      {retired !== undefined && <p>Retired {counted(retired, 'item')} that the files lack.</p>}
      <Findings report={report} />
    </div>
  );
}

function Working({ progress }: Schemas['Import']): VNode {
  if (!progress) return <Progress label="Waiting for its turn" fraction={null} />;
  const { phase, file, rows, fraction } = progress;
  const label = `${phase === 'reading' ? 'Reading' : 'Storing'} ${file}: ${counted(rows, 'row')}`;
  return <Progress label={label} fraction={phase === 'reading' ? fraction : null} />;
}

export function Report({ upload }: { upload: Schemas['Import'] }): VNode {
  const { id, status, startedAt, reason, files, skipped, rejectedRows } = upload;
  const download = useAction();
  return (
    <Card
      title={`Import ${id}`}
      note={
        <span class="row">
          <Badge status={status} /> <When time={startedAt} />
        </span>
      }
      actions={
        <>
          {rejectedRows > 0 && (
            <button type="button" class="button" onClick={() => download.run(() => downloadRejected(id))}>
              Download {counted(rejectedRows, 'rejected row')}
            </button>
          )}
          {files.some(({ imported }) => imported > 0) && status !== 'running' && (
            <a class="button primary" href={linkTo('models')}>
              Go on to training
            </a>
          )}
        </>
      }
    >
      <Fault error={download.error} />
      {status === 'running' && <Working {...upload} />}
      {reason && <Notice tone="bad">{withoutFlags(reason)}</Notice>}
      {rejectedRows > 0 && (
        <p class="muted fine">Mend the rejected rows in the download’s later columns, and upload that file as it is.</p>
      )}
      {files.map((report) => (
        <FileReport report={report} />
      ))}
      {skipped.map(({ file, reason }) => (
        <p class="muted fine">
          Skipped {file}: {reason}
        </p>
      ))}
    </Card>
  );
}
