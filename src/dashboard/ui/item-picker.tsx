import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useLoading, useSettled } from '../requests.js';
import { searchItems } from '../steering/definitions.js';
import { Field } from './form.js';
import { nameOf, type Shown } from './item-row.js';
import { Picture } from './picture.js';
import { Loaded } from './states.js';

function Matches({ search, onPick }: { search: string; onPick: (item: Shown) => void }): VNode {
  const found = useLoading((signal) => searchItems(search, 6, signal), [search]);
  return (
    <Loaded from={found}>
      {(items) => (
        <ul class="matches">
          {items.map((item) => (
            <li key={item.itemId}>
              <button type="button" onClick={() => onPick(item)}>
                <Picture url={item.imageUrl} />
                <span>{nameOf(item)}</span> <small class="muted">{item.itemId}</small>
              </button>
            </li>
          ))}
          {items.length === 0 && <li class="muted">No item has all of these words.</li>}
        </ul>
      )}
    </Loaded>
  );
}

/** A search box whose matches are buttons. */
export function ItemPicker({ label, onPick }: { label: string; onPick: (item: Shown) => void }): VNode {
  const input = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState('');
  const search = useSettled(typed.trim());
  const pick = (item: Shown): void => {
    setTyped('');
    input.current?.focus();
    onPick(item);
  };
  return (
    <div class="stack close">
      <Field label={label}>
        <input
          ref={input}
          type="search"
          placeholder="Title, brand, id or SKU"
          maxLength={200}
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
          onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
        />
      </Field>
      {typed && search && <Matches search={search} onPick={pick} />}
    </div>
  );
}
