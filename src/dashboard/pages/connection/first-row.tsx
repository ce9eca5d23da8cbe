import type { VNode } from 'preact';
import { unwrap } from '../../../client/index.js';
import { useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api } from '../../session.js';
import { ItemRow, nameOf } from '../../ui/item-row.js';
import { Card } from '../../ui/layout.js';
import { Empty, Loaded } from '../../ui/states.js';

async function load(signal: AbortSignal) {
  const item = (await unwrap(api().GET('/v1/trending', { params: { query: { limit: 1 } }, signal }))).items.at(0);
  if (!item) return null;
  const params = { path: { id: item.itemId }, query: { limit: 6 } };
  return { item, row: (await unwrap(api().GET('/v1/items/{id}/similar', { params, signal }))).items };
}

/** The shop's own products in a row: the proof that it all works. */
export function FirstRow(): VNode {
  const loading = useLoading(load);
  const { item } = loading.data ?? {};
  return (
    <Card
      title="Your products in a row"
      note={item && `What is like “${nameOf(item)}”.`}
      actions={
        item?.url &&
        /^https?:\/\//i.test(item.url) && (
          <a class="button small" href={item.url} target="_blank" rel="noreferrer">
            Open it in your shop
          </a>
        )
      }
    >
      <Loaded from={loading}>
        {(found) =>
          found ? (
            <ul class="items across">
              {found.row.map((each) => (
                <ItemRow key={each.itemId} item={each} />
              ))}
            </ul>
          ) : (
            <Empty icon="box">No product can be bought yet, so there is nothing to show.</Empty>
          )
        }
      </Loaded>
      <p class="muted">
        Change the rows on the <a href={linkTo('placements')}>Placements</a> page.
      </p>
    </Card>
  );
}
