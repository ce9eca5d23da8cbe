import type { VNode } from 'preact';
import { unwrap } from '../../../client/index.js';
import { useLoading } from '../../requests.js';
import { useRoute } from '../../route.js';
import { api } from '../../session.js';
import { searchItems } from '../../steering/definitions.js';
import { Field } from '../../ui/form.js';
import { Empty, Loaded } from '../../ui/states.js';
import type { Shown } from '../../ui/item-row.js';
import { useSearch } from '../../ui/use-search.js';

const limit = 8;

/** Finds items by title or id. Until something is typed, it offers those that are trending. */
export function ItemSearch({ row }: { row: (item: Shown) => VNode }): VNode {
  const [typed, setTyped, search] = useSearch(useRoute().query);
  const found = useLoading<{ items: Shown[] }>(
    (signal) =>
      search
        ? searchItems(search, limit, signal).then((items) => ({ items }))
        : unwrap(api().GET('/v1/trending', { params: { query: { limit } }, signal })),
    [search],
  );

  return (
    <div class="card" role="search">
      <Field label="Find an item">
        <input
          type="search"
          placeholder="Title, brand, id or SKU"
          value={typed}
          maxLength={200}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
      </Field>
      <Loaded from={found}>
        {({ items }) =>
          items.length > 0 ? (
            <ul class="items across">{items.map(row)}</ul>
          ) : (
            <Empty>{search ? 'No item has all of these words.' : 'The shop has no items yet.'}</Empty>
          )
        }
      </Loaded>
    </div>
  );
}
