import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type operations } from '../../../client/index.js';
import { useLoading } from '../../requests.js';
import { keepInAddress, linkTo } from '../../route.js';
import { api } from '../../session.js';
import { loadDefinitions } from '../../steering/definitions.js';
import { Field, Select } from '../../ui/form.js';
import { Page } from '../../ui/layout.js';
import { Empty, Loaded } from '../../ui/states.js';
import { useSearch } from '../../ui/use-search.js';
import { ItemCard } from './item-card.js';

type State = NonNullable<NonNullable<operations['listItems']['parameters']['query']>['state']>;

const PAGE_LENGTH = 24;
const STATES: [State | '', string][] = [
  ['', 'All items'],
  ['hidden', 'Hidden'],
  ['unavailable', 'Unavailable'],
  ['without-picture', 'Without a picture'],
  ['without-url', 'Without a URL'],
  ['unknown', 'Known only from events'],
];

function Items({ search, state }: { search?: string; state?: State }): VNode {
  // The cursor of each page after the first, up to the one that is shown.
  const [cursors, setCursors] = useState<string[]>([]);
  const query = { search, state, cursor: cursors.at(-1), limit: PAGE_LENGTH };
  const page = useLoading((signal) => unwrap(api().GET('/v1/items', { params: { query }, signal })), [query]);
  const id = page.data?.items.map(({ itemId }) => itemId) ?? [];
  const definitions = useLoading(
    async (signal) => {
      const [found, picked] = await Promise.all([
        loadDefinitions(signal),
        id.length > 0 ? unwrap(api().GET('/v1/admin/item-rules', { params: { query: { id } }, signal })) : undefined,
      ]);
      return { ...found, picking: new Map(picked?.items.map(({ itemId, rules }) => [itemId, rules])) };
    },
    [id],
  );
  const turn = (to: string[]): void => {
    if (page.busy) return;
    setCursors(to);
    scrollTo(0, 0);
  };
  if (page.data?.items.length === 0 && cursors.length === 0) {
    return (
      <div class="card">
        {search || state ? (
          <Empty icon="box" title="No item matches">
            A search finds items with all of its words in their title, brand, id or SKU.
          </Empty>
        ) : (
          <Empty icon="box" title="The shop has no items yet">
            <a href={linkTo('import')}>Import your catalogue</a>, then come back.
          </Empty>
        )}
      </div>
    );
  }
  return (
    <Loaded from={definitions}>
      {(found) => (
        <Loaded from={page}>
          {({ items, nextCursor }) => (
            <>
              <ul class="products">
                {items.map((item) => (
                  <ItemCard
                    key={item.itemId}
                    item={item}
                    {...found}
                    picking={found.picking.get(item.itemId) ?? []}
                    onRulesChanged={definitions.reload}
                  />
                ))}
              </ul>
              {(nextCursor || cursors.length > 0) && (
                <div class="row apart">
                  <button
                    type="button"
                    class="button"
                    disabled={cursors.length === 0}
                    onClick={() => turn(cursors.slice(0, -1))}
                  >
                    Previous
                  </button>
                  <span class="muted">Page {cursors.length + 1}</span>
                  <button
                    type="button"
                    class="button"
                    disabled={!nextCursor}
                    onClick={() => nextCursor && turn([...cursors, nextCursor])}
                  >
                    Next
                  </button>
                </div>
              )}
            </>
          )}
        </Loaded>
      )}
    </Loaded>
  );
}

export function CataloguePage({ query }: { query: URLSearchParams }): VNode {
  const [typed, setTyped, search] = useSearch(query);
  const [state] = STATES.find(([name]) => name === query.get('state')) ?? STATES[0];
  return (
    <Page
      title="Catalogue"
      note="Hide an item from every list, or pin it to a row. Your shop itself goes on selling it."
    >
      <div class="card picker" role="search">
        <Field label="Find an item">
          <input
            type="search"
            placeholder="Title, brand, id or SKU"
            maxLength={200}
            value={typed}
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
        </Field>
        <Select label="Show" options={STATES} value={state} onChange={(next) => keepInAddress('state', next)} />
      </div>
      <Items key={`${state} ${search}`} search={search || undefined} state={state || undefined} />
    </Page>
  );
}
