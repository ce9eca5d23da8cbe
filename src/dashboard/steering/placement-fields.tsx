import type { VNode } from 'preact';
import { Field, NumberField, Select, Slider, Tick } from '../ui/form.js';
import { keysOf, LISTS, ROW_LENGTH, type Placement } from './definitions.js';
import { FilterField } from './filter-field.js';

const REPEATS: ['usual' | 'true' | 'false', string][] = [
  ['usual', 'As is usual in this shop'],
  ['true', 'May be recommended again'],
  ['false', 'Stay out of the row'],
];

const SUBJECTS: [NonNullable<Placement['about']> | '', string][] = [
  ['', 'The page’s item'],
  ['last-viewed', 'What the shopper viewed last'],
  ['last-bought', 'What the shopper bought last'],
];

/** All of a placement but its name: for its editor, and for a variant of it in an experiment. */
export function PlacementFields({
  value,
  onChange,
}: {
  value: Placement;
  onChange: (value: Placement) => void;
}): VNode {
  const set =
    <Key extends keyof Placement>(key: Key) =>
    (next: Placement[Key]) =>
      onChange({ ...value, [key]: next });
  const { list, title = '', limit, minItems, filter, diversity = 0, fallback = true, repeat, newItemShare } = value;
  return (
    <>
      <Field
        label="Heading"
        path="title"
        hint={value.about && 'Write {item} where the name of that item should stand.'}
      >
        <input
          placeholder="What shoppers read above the row"
          maxLength={1000}
          value={title}
          onInput={(event) => set('title')(event.currentTarget.value || undefined)}
        />
      </Field>
      <Select
        label="Kind of list"
        hint={LISTS[list].meaning}
        options={keysOf(LISTS).map((kind) => [kind, LISTS[kind].label])}
        value={list}
        path="list"
        onChange={(kind) =>
          onChange({
            ...value,
            list: kind,
            about: LISTS[kind].about === 'item' ? value.about : undefined,
            due: undefined,
          })
        }
      />
      {LISTS[list].about === 'item' && (
        <Select
          label="About"
          options={SUBJECTS}
          value={value.about ?? ''}
          onChange={(about) => set('about')(about || undefined)}
        />
      )}
      {list === 'buy-again' && (
        <Tick
          label="Only what is due now"
          value={value.due ?? false}
          onChange={(due) => set('due')(due || undefined)}
        />
      )}
      <div class="fields">
        <NumberField
          label="Items in the row"
          path="limit"
          min={1}
          max={100}
          placeholder={`${ROW_LENGTH}`}
          value={limit}
          onChange={set('limit')}
        />
        <NumberField
          label="Fewest worth showing"
          path="minItems"
          min={0}
          max={limit ?? ROW_LENGTH}
          placeholder="1"
          value={minItems}
          onChange={set('minItems')}
        />
      </div>
      <FilterField label="Only items whose…" value={filter} onChange={set('filter')} />
      <Slider
        label="Variety"
        hint="Further right, the row holds fewer items that are alike."
        value={diversity}
        onChange={set('diversity')}
      />
      {LISTS[list].about === 'shopper' && (
        <Select
          label="Items that the shopper has bought"
          options={REPEATS}
          value={repeat === undefined ? 'usual' : `${repeat}`}
          onChange={(choice) => set('repeat')(choice === 'usual' ? undefined : choice === 'true')}
        />
      )}
      {LISTS[list].about === 'shopper' && (
        <NumberField
          label="Places for new items, in percent"
          hint="At most this share of the row shows items that have just gone on sale. Empty for the shop’s usual share."
          min={0}
          max={100}
          value={newItemShare === undefined ? undefined : Math.round(100 * newItemShare)}
          onChange={(percent) => set('newItemShare')(percent === undefined ? undefined : percent / 100)}
        />
      )}
      <Tick label="Fill a short row with similar or popular items" value={fallback} onChange={set('fallback')} />
    </>
  );
}
