import type { VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { unwrap } from '../../client/index.js';
import { count, counted } from '../format.js';
import { explain, Refusal, useLoading, useSettled } from '../requests.js';
import { api } from '../session.js';
import { Icon } from '../ui/icon.js';
import { FieldFault, useRefusal } from '../ui/refusal.js';
import { Fault } from '../ui/states.js';
import { namesPageItem, tryFilter } from './definitions.js';
import {
  ALL_RELATIONS,
  readConditions,
  RELATIONS,
  WITH_VALUE,
  writeConditions,
  type Condition,
  type Relation,
} from './conditions.js';

const MOST_SUGGESTED = 1000;

/** The shop's fields, each with values to suggest. */
async function loadFields(signal: AbortSignal): Promise<Map<string, string[]>> {
  const [{ categories }, { fields }] = await Promise.all([
    unwrap(api().GET('/v1/categories', { signal })),
    unwrap(api().GET('/v1/admin/filter-fields', { signal })),
  ]);
  return new Map([
    ['category', categories.slice(0, MOST_SUGGESTED).map(({ name }) => name)],
    ['brand', []],
    ['price', []],
    ['onSale', ['true', 'false']],
    ['rating', []],
    ['ratingCount', []],
    ...fields.filter(({ name }) => name !== 'category').map(({ name, values }): [string, string[]] => [name, values]),
  ]);
}

interface RowProps {
  condition: Condition;
  fields?: Map<string, string[]>;
  relations: Relation[];
  /** Null removes it. */
  onChange: (condition: Condition | null) => void;
}

function ConditionRow({ condition, fields, relations, onChange }: RowProps): VNode {
  const { field, relation, value } = condition;
  const id = useId();
  const offered = [...new Set([...relations, relation])];
  return (
    <div class="condition field">
      <select
        aria-label="Field"
        value={field}
        onChange={(event) => onChange({ ...condition, field: event.currentTarget.value, value: '' })}
      >
        {[...new Set([...(fields?.keys() ?? []), field])].map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
      <select
        aria-label="Comparison"
        value={relation}
        onChange={(event) => onChange({ ...condition, relation: offered[event.currentTarget.selectedIndex] })}
      >
        {offered.map((option) => (
          <option value={option}>{RELATIONS[option][0]}</option>
        ))}
      </select>
      {WITH_VALUE.includes(relation) && (
        <input
          aria-label="Value"
          list={id}
          required
          {...(field === 'price' && { pattern: '\\d+(\\.\\d+)?', title: 'A number, such as 19.90' })}
          value={value}
          onInput={(event) => onChange({ ...condition, value: event.currentTarget.value })}
        />
      )}
      <button type="button" aria-label={`Remove the condition on ${field}`} onClick={() => onChange(null)}>
        <Icon name="cross" />
      </button>
      <datalist id={id}>
        {fields?.get(field)?.map((option) => (
          <option value={option} />
        ))}
      </datalist>
    </div>
  );
}

/** How many items match, and the names that none has. */
function Matches({ filter, refusal }: { filter: string; refusal?: string }): VNode {
  const settled = useSettled(filter);
  const { data, error } = useLoading((signal) => tryFilter(settled, signal), [settled]);
  if (error ?? refusal) return <FieldFault text={error ? explain(error) : refusal} />;
  return (
    <p
      class={`fine ${data?.unknown.length || (data?.matching === 0 && !namesPageItem(settled)) ? 'doubt' : 'muted'}`}
      role="status"
    >
      {data && !namesPageItem(settled) && `It matches ${count(data.matching)} of ${counted(data.of, 'item')}. `}
      {data?.unknown.map(
        ({ field, name, suggestion }) =>
          `No item has the ${field ?? 'field'} “${name}”. ${suggestion ? `Did you mean “${suggestion}”? ` : ''}`,
      )}
    </p>
  );
}

interface Props {
  label: string;
  /** Of the filter in the request. */
  path?: string;
  value: string | undefined;
  onChange: (filter: string | undefined) => void;
  /** The filter is of the page's own item, which is no use comparing with itself. */
  ofPageItem?: boolean;
}

/** A filter as rows of conditions, or as text where they cannot say it. */
export function FilterField({ label, path = 'filter', value, onChange, ofPageItem }: Props): VNode {
  const [conditions, setConditions] = useState(readConditions(value));
  const { data: fields, error, reload } = useLoading(loadFields);
  const refusal = useRefusal(path);
  const change = (next: Condition[]): void => {
    setConditions(next);
    onChange(writeConditions(next));
  };
  return (
    <fieldset class="stack close">
      <legend>{label}</legend>
      {conditions?.map((condition, at) => (
        <ConditionRow
          condition={condition}
          fields={fields}
          relations={ofPageItem ? WITH_VALUE : ALL_RELATIONS}
          onChange={(next) => change(next ? conditions.with(at, next) : conditions.toSpliced(at, 1))}
        />
      ))}
      {!conditions && (
        <div class="field">
          <input
            class="code"
            aria-label="Filter"
            placeholder={'color = "red" OR price < 50'}
            spellcheck={false}
            value={value ?? ''}
            onInput={({ currentTarget }) => onChange(currentTarget.value === '' ? undefined : currentTarget.value)}
          />
        </div>
      )}
      {value?.trim() && <Matches filter={value} refusal={refusal} />}
      {error && conditions?.length !== 0 && (
        <Fault
          error={new Refusal('Your categories and attributes could not be loaded, so none is offered.')}
          retry={reload}
        />
      )}
      <div class="row apart fine">
        {conditions && (
          <button
            type="button"
            class="link"
            onClick={() => change([...conditions, { field: 'category', relation: 'is', value: '' }])}
          >
            Add a condition
          </button>
        )}
        {(conditions || readConditions(value)) && (
          <button type="button" class="link" onClick={() => setConditions(conditions ? null : readConditions(value))}>
            {conditions ? 'Write as text' : 'Show as conditions'}
          </button>
        )}
      </div>
    </fieldset>
  );
}
