import type { VNode } from 'preact';
import type { Schemas } from '../../../client/index.js';
import { count, counted } from '../../format.js';
import { Facts, type Fact } from '../../ui/layout.js';
import { Notice } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { columnOf, fieldOf, type Answer } from './answers.js';
import { Findings } from './report.js';
import { HOLDS, MEANINGS, spelt, withoutFlags } from './wording.js';

type Read = Schemas['PreviewedFile'];
type Looked = Schemas['UnreadableFile'];
type OnAnswer = (answer: Answer) => void;

const ANY_MEANING = {
  ...MEANINGS.reviews,
  ...MEANINGS.items,
  ...MEANINGS.events,
  title: 'Product’s name, in a catalogue',
  name: 'Product’s name, in an order',
};

interface Answering {
  /** What has been said of this file so far. */
  answer?: Answer;
  onAnswer: OnAnswer;
}

function Columns({
  looked,
  meanings,
  answer,
  onAnswer,
}: Answering & { looked: Looked; meanings: Record<string, string> }): VNode {
  const names = looked.headers.map(({ name }) => name);
  const chooser = ({ name, field, place }: Looked['headers'][number] & { place: number }): VNode => (
    <select
      aria-label={`Meaning of the column ${name}`}
      value={field ?? fieldOf(answer, columnOf(names, place)) ?? 'ignore'}
      onChange={({ currentTarget }) => onAnswer({ map: `${currentTarget.value}=${columnOf(names, place)}` })}
    >
      <option value="ignore">Not read</option>
      {field !== null && !(field in meanings) && <option value={field}>{spelt(field)}</option>}
      {Object.entries(meanings).map(([value, text]) => (
        <option value={value}>{text}</option>
      ))}
    </select>
  );
  const rows = looked.headers.map((header, place) => ({ ...header, place }));
  return (
    <Table
      label={`The columns of ${looked.file}`}
      rows={rows.filter(({ field, examples }) => field !== null || examples.length > 0)}
      columns={[
        { name: 'Column', kind: 'prose', cell: ({ name }) => name },
        { name: 'Read as', cell: chooser },
        {
          name: 'First values',
          kind: 'prose',
          cell: ({ examples }) => <span class="muted">{examples.join(' · ')}</span>,
        },
      ]}
    />
  );
}

const SHOWN: Record<string, string> = {
  orderId: 'Order',
  time: 'Date',
  userId: 'Customer',
  itemId: 'Product',
  item: 'Product',
  title: 'Title',
  categories: 'Categories',
  type: 'Event',
  rating: 'Rating',
  quantity: 'Quantity',
  price: 'Price',
  inStock: 'In stock',
  status: 'Status',
};

function textOf(field: string, row: Read['firstRows'][number]): string {
  const value = row[field];
  if (field === 'title' && row.role === 'variant') return '(a variant)';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  const text = Array.isArray(value)
    ? value.join(', ')
    : typeof value === 'string' || typeof value === 'number'
      ? String(value)
      : '';
  if (field === 'time') return text.slice(0, 16).replace('T', ' ');
  return field === 'userId' && text.length > 20 ? `${text.slice(0, 8)}…` : text;
}

function FirstRows({ file, firstRows }: Read): VNode {
  const fields = Object.keys(SHOWN).filter((field) => firstRows.some((row) => field in row));
  return (
    <Table<Read['firstRows'][number]>
      label={`The first rows of ${file}, as they would be stored`}
      rows={firstRows}
      columns={fields.map((field) => ({ name: SHOWN[field], kind: 'prose', cell: (row) => textOf(field, row) }))}
    />
  );
}

function figuresOf({ rows, rejected, leftOut, effects }: Read): Fact[] {
  const figures: [string, number | undefined][] = [
    ['Rows', rows],
    ['New products', effects?.newItems],
    ['Products replaced', effects?.replacedItems],
    ['New orders', effects?.newOrders],
    ['Orders replaced', effects?.replacedOrders],
    ['Rejected', rejected],
    ['Left out', leftOut],
  ];
  return figures.flatMap(([name, figure]): Fact[] => (figure ? [[name, count(figure)]] : []));
}

export function FilePreview({ looked, ...answering }: Answering & { looked: Read | Looked }): VNode {
  const read = 'kind' in looked ? looked : undefined;
  const { file, questions, problem, headers } = looked;
  const lostLines = read?.effects?.lostLines ?? 0;
  return (
    <div class="stack part">
      <div>
        <h3>{file}</h3>
        {read && (
          <p class="muted fine">
            Holds {HOLDS[read.kind]}.{read.isPartial && ' It is large, so the figures are those of its start.'}
          </p>
        )}
      </div>
      {questions.map(({ text, answers }) => (
        <div class="stack" role="group" aria-label={text}>
          <Notice tone="warning">{text}</Notice>
          <div class="row wrap">
            {answers.map(({ label, options }) => (
              <button type="button" class="button" onClick={() => answering.onAnswer(options)}>
                {label}
              </button>
            ))}
          </div>
        </div>
      ))}
      {problem && questions.length === 0 && <Notice tone="bad">{withoutFlags(problem.reason)}</Notice>}
      {read && read.rows > 0 && <Facts of={figuresOf(read)} />}
      {lostLines > 0 && (
        <Notice tone="warning">
          {counted(lostLines, 'stored line')} of these orders would go, since this file lacks them.
        </Notice>
      )}
      {read && read.firstRows.length > 0 && <FirstRows {...read} />}
      {read && <Findings report={read} />}
      {headers.length > 0 && (
        <Columns
          looked={looked}
          meanings={read && read.kind !== 'ids' ? MEANINGS[read.kind] : ANY_MEANING}
          {...answering}
        />
      )}
    </div>
  );
}
