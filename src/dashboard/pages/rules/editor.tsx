import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { capitalised, count, counted } from '../../format.js';
import { useLoading, useSettled } from '../../requests.js';
import { ANY_ITEM } from '../../steering/conditions.js';
import {
  ACTIONS,
  deleteDefinition,
  namesPageItem,
  tryFilter,
  keysOf,
  placementOptions,
  saveRule,
  type Definitions,
  type Placement,
  type Rule,
} from '../../steering/definitions.js';
import { Editor } from '../../steering/editor.js';
import { FilterField } from '../../steering/filter-field.js';
import { Preview } from '../../steering/preview.js';
import { Field, NameField, NumberField, Options, Select, Slider, Tick } from '../../ui/form.js';
import { Segments } from '../../ui/layout.js';
import { FieldFault, useRefusal } from '../../ui/refusal.js';
import { Notice } from '../../ui/states.js';
import { ChosenItems } from './chosen-items.js';

type When = NonNullable<Rule['when']>;

const PICKS: [byFilter: boolean, string][] = [
  [false, 'Chosen items'],
  [true, 'Items that match'],
];

/** In the viewer's time zone. */
function TimeField({
  label,
  path,
  value,
  onChange,
}: {
  label: string;
  path: string;
  value?: string;
  onChange: (time?: string) => void;
}): VNode {
  const local = (time: Date): string => new Date(+time - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
  const [first] = useState(value && local(new Date(value)));
  return (
    <Field label={label} path={path}>
      <input
        type="datetime-local"
        max="9999-12-31T23:59"
        defaultValue={first}
        onInput={({ currentTarget }) => onChange(new Date(currentTarget.value).toJSON() ?? undefined)}
      />
    </Field>
  );
}

function WhenFields({
  value,
  onChange,
  placements,
}: {
  value: When;
  onChange: (when: When) => void;
  placements: Placement[];
}): VNode {
  const chosen = value.placements;
  const refusal = useRefusal('when.placements');
  // A placement that has been deleted stays on offer, so that it can be taken out of the rule.
  const names = [...new Set([...placements.map(({ name }) => name), ...(chosen ?? [])])];
  const choose = (next?: string[]): void => onChange({ ...value, placements: next });
  return (
    <div class="stack part">
      <fieldset class="stack close">
        <legend>Where</legend>
        <Tick label="In every list" value={!chosen} onChange={(every) => choose(every ? undefined : [])} />
        {chosen && (
          <div class="fields">
            {names.map((name) => (
              <Tick
                key={name}
                label={name}
                value={chosen.includes(name)}
                onChange={(on) => choose(on ? [...chosen, name] : chosen.filter((other) => other !== name))}
              />
            ))}
          </div>
        )}
        <FieldFault text={refusal} />
      </fieldset>
      {value.item === ANY_ITEM ? (
        <Tick label="Only on products’ pages" value onChange={() => onChange({ ...value, item: undefined })} />
      ) : (
        <FilterField
          label="Only on the pages of items whose…"
          path="when.item"
          ofPageItem
          value={value.item}
          onChange={(item) => onChange({ ...value, item })}
        />
      )}
      <div class="fields wide">
        <TimeField
          label="From (optional)"
          path="when.from"
          value={value.from}
          onChange={(from) => onChange({ ...value, from })}
        />
        <TimeField
          label="Until (optional)"
          path="when.until"
          value={value.until}
          onChange={(until) => onChange({ ...value, until })}
        />
      </div>
    </div>
  );
}

/** On a page without a product there is nothing to compare with, and a condition such as `NOT brand = item.brand` passes all. */
function WithoutProduct({ rule: { action, filter = '' }, onKeep }: { rule: Rule; onKeep: () => void }): VNode | null {
  const settled = useSettled(filter);
  const { data } = useLoading((signal) => tryFilter(settled, signal), [settled]);
  if (!data?.matching) return null;
  const emptied = action === 'hide' && data.matching === data.of ? ' Every row there would be empty.' : '';
  return (
    <Notice tone="warning">
      <span>
        The home page and the cart have no product to compare with, so there the rule picks {count(data.matching)} of{' '}
        {counted(data.of, 'item')}.{emptied}
      </span>
      <button type="button" class="button small" onClick={onKeep}>
        Keep it to products’ pages
      </button>
    </Notice>
  );
}

function RulePreview({ draft, placements }: { draft?: Rule; placements: Placement[] }): VNode | null {
  const [wanted, setWanted] = useState('similar');
  const own = placements.filter(({ name }) => draft?.when?.placements?.includes(name));
  const offered = own.length > 0 ? own : placements;
  const placement = offered.find(({ name }) => name === wanted) ?? offered.at(0);
  if (!placement) return null;
  return (
    <Preview placement={placement} draft={draft}>
      <Select
        label="In the placement"
        hint={(draft?.when?.from ?? draft?.when?.until) && 'As on a day when the rule holds.'}
        options={placementOptions(offered)}
        value={placement.name}
        onChange={setWanted}
      />
    </Preview>
  );
}

export function RuleEditor({ stored, placements, rules }: Definitions & { stored?: Rule }): VNode {
  // The form keeps what other choices would need, so that switching back and forth loses nothing.
  const [form, setForm] = useState<Rule>(stored ?? { name: '', action: 'pin' });
  const [byFilter, setByFilter] = useState(stored?.filter !== undefined);
  const set =
    <Key extends keyof Rule>(key: Key) =>
    (next: Rule[Key]) =>
      setForm({ ...form, [key]: next });
  const { action, items = [], filter, position, strength, when } = form;
  const rule: Rule = {
    name: stored?.name ?? (form.name.trim() || 'this rule'),
    action,
    ...(byFilter ? { filter } : { items }),
    ...(action === 'pin' && { position }),
    ...(action === 'boost' && { strength }),
    when,
  };
  const picksNothing = byFilter ? !filter : items.length === 0;
  const lack = picksNothing
    ? `Add ${byFilter ? 'a condition' : 'an item'} first.`
    : when?.placements?.length === 0
      ? 'Choose a placement first.'
      : undefined;

  return (
    <Editor
      what="rule"
      lack={lack}
      draft={rule}
      save={() => saveRule(rule, stored)}
      removal={
        stored && {
          name: stored.name,
          loss: <p>Its items go back to their own places at once.</p>,
          run: () => deleteDefinition('rules', stored),
        }
      }
      preview={<RulePreview draft={lack ? undefined : rule} placements={placements} />}
    >
      {!stored && (
        <NameField
          label="Name"
          hint="For you alone, such as Spring offer."
          taken={rules.map(({ name }) => name)}
          value={form.name}
          onChange={set('name')}
        />
      )}
      <Options
        label="Action"
        options={keysOf(ACTIONS).map((option) => [option, capitalised(option), ACTIONS[option].meaning])}
        value={action}
        onChange={set('action')}
      />
      {action === 'pin' && (
        <NumberField
          label="Place in the row"
          path="position"
          min={1}
          max={2000}
          placeholder="1"
          value={position}
          onChange={set('position')}
        />
      )}
      {action === 'boost' && (
        <Slider
          label="Strength"
          hint="Halfway, the 20th item comes 5th. At the right end, it comes first."
          value={strength ?? 0.5}
          onChange={set('strength')}
        />
      )}
      <div class="stack part">
        <div class="row">
          <Segments label="Which items" options={PICKS} value={byFilter} onChange={setByFilter} />
        </div>
        {byFilter ? (
          <FilterField
            label={action === 'pin' ? 'The best item whose…' : 'All items whose…'}
            value={filter}
            onChange={set('filter')}
          />
        ) : (
          <ChosenItems value={items} onChange={set('items')} />
        )}
      </div>
      {namesPageItem(rule.filter) && !when?.item && (
        <WithoutProduct rule={rule} onKeep={() => set('when')({ ...when, item: ANY_ITEM })} />
      )}
      <WhenFields value={when ?? {}} onChange={set('when')} placements={placements} />
    </Editor>
  );
}
