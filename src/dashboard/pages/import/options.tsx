import type { VNode } from 'preact';
import { Field, type Entries } from '../../ui/form.js';
import type { UploadOptions } from './transfer.js';

const DATE_ORDERS = { dmy: 'Day, month, year', mdy: 'Month, day, year', ymd: 'Year, month, day' };
const DECIMAL_MARKS = { point: 'Point: 1,299.50', comma: 'Comma: 1.299,50' };
const EVENT_TYPES = { view: 'Views', cart: 'Carts', purchase: 'Purchases' };

function oneOf<Name extends string>(choices: Record<Name, string>, value?: string): Name | undefined {
  const isChoice = (text: string): text is Name => text in choices;
  return value !== undefined && isChoice(value) ? value : undefined;
}

export function optionsOf({ text, number }: Entries): UploadOptions {
  return {
    map: text('map'),
    format: text('format'),
    encoding: text('encoding'),
    scale: number('scale'),
    dateFormat: text('dateFormat'),
    decimalMark: oneOf(DECIMAL_MARKS, text('decimalMark')),
    type: oneOf(EVENT_TYPES, text('type')),
    fees: text('fees'),
    notFees: text('notFees'),
    statuses: text('statuses'),
    eventWords: text('eventWords'),
    overrule: text('overrule') ? true : undefined,
    forget: text('forget') ? true : undefined,
    strict: text('strict') ? true : undefined,
  };
}

function Select({ name, choices }: { name: string; choices: Record<string, string> }): VNode {
  return (
    <select name={name}>
      <option value="">Automatic</option>
      {Object.entries(choices).map(([value, text]) => (
        <option value={value}>{text}</option>
      ))}
    </select>
  );
}

/** The hints are the command's flags, by which a report names them. */
export function Options(): VNode {
  return (
    <details>
      <summary>Options, for a file that is not read as you mean it</summary>
      <div class="fields thirds">
        <Field label="Columns" hint="--map">
          <input name="map" placeholder="user=Customer,item=SKU" />
        </Field>
        <Field label="Best rating in the file" hint="--scale">
          <input name="scale" type="number" min={1} step="any" placeholder="5" />
        </Field>
        <Field label="Order in dates" hint="--date-format">
          <Select name="dateFormat" choices={DATE_ORDERS} />
        </Field>
        <Field label="Layout" hint="--format">
          <input name="format" placeholder="reviews, events, orders, items…" />
        </Field>
        <Field label="Type of events" hint="--type">
          <Select name="type" choices={EVENT_TYPES} />
        </Field>
        <Field label="Decimal mark" hint="--decimal-mark">
          <Select name="decimalMark" choices={DECIMAL_MARKS} />
        </Field>
        <Field label="Encoding" hint="--encoding">
          <input name="encoding" placeholder="Automatic" />
        </Field>
        <Field label="Lines that are fees" hint="--fees">
          <input name="fees" placeholder="Deposit, Engraving" />
        </Field>
        <Field label="Lines that are no fees" hint="--not-fees">
          <input name="notFees" placeholder="Gift wrap" />
        </Field>
        <Field label="Meanings of statuses" hint="--statuses">
          <input name="statuses" placeholder="On hold=paid" />
        </Field>
        <Field label="Meanings of events" hint="--event-words">
          <input name="eventWords" placeholder="peek=view" />
        </Field>
      </div>
      <label class="row">
        <input type="checkbox" name="overrule" /> Count these orders even if an earlier file had them cancelled or
        refunded
      </label>
      <label class="row">
        <input type="checkbox" name="forget" /> Do not use my earlier answers for files with these columns
      </label>
      <label class="row">
        <input type="checkbox" name="strict" /> Stop at the first bad row
      </label>
    </details>
  );
}
