import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { percent } from '../../format.js';
import { useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api } from '../../session.js';
import { Card, Facts, type Fact } from '../../ui/layout.js';
import { Picture } from '../../ui/picture.js';
import { Empty, Loaded } from '../../ui/states.js';
import { ItemRow, nameOf } from '../../ui/item-row.js';
import { ItemSearch } from './item-search.js';
import { ListCard } from './list-card.js';

function Details({ item }: { item: Schemas['Item'] }): VNode {
  const { itemId, categories, inferredCategory: guess, brand, price, url, available, description } = item;
  const details = useRef<HTMLDivElement>(null);
  // The link that led here may have been far up or down the page.
  useEffect(() => void details.current?.scrollIntoView({ block: 'nearest' }), [itemId]);
  const isWebAddress = url !== null && /^https?:\/\//i.test(url);
  const facts: Fact[] = [
    ['Id', itemId],
    ['Categories', categories.join('\n')],
    ['Inferred category', guess && `${guess.name} (${percent(guess.confidence)} sure)`],
    ['Brand', brand],
    ['Price', price?.toFixed(2)],
    [
      'Address',
      isWebAddress ? (
        <a href={url} target="_blank" rel="noreferrer">
          {url}
        </a>
      ) : (
        url
      ),
    ],
    ['Available', available ? 'Yes' : 'No, so it stands in no list'],
  ];
  return (
    <Card title={nameOf(item)}>
      <div ref={details} class="item-details">
        <Picture url={item.imageUrl} />
        <Facts of={facts.filter(([, value]) => value)} />
        {description && <p class="muted description">{description}</p>}
      </div>
    </Card>
  );
}

function Lists({ id }: { id: string }): VNode {
  const loading = useLoading(
    (signal) => unwrap(api().GET('/v1/items/{id}', { params: { path: { id } }, signal })),
    [id],
  );
  return (
    <Loaded from={loading}>
      {(item) => {
        const params = { path: { id: item.itemId } };
        return (
          <div class="grid thirds">
            <Details item={item} />
            <ListCard
              title="Similar items"
              page={{ placements: ['similar'], itemId: item.itemId }}
              note="What could stand in its place."
              inputs={[params]}
              history={[item]}
              ask={(client, signal) => unwrap(client.GET('/v1/items/{id}/similar', { params, signal }))}
            />
            <ListCard
              title="Bought together"
              page={{ placements: ['bought-together'], itemId: item.itemId }}
              note={({ items }) =>
                items.some(({ source }) => source === 'together')
                  ? 'What goes with it.'
                  : 'No orders pair it; these stand in.'
              }
              inputs={[params]}
              history={[item]}
              ask={(client, signal) => unwrap(client.GET('/v1/items/{id}/bought-together', { params, signal }))}
            />
          </div>
        );
      }}
    </Loaded>
  );
}

export function ItemView({ query }: { query: URLSearchParams }): VNode {
  const itemId = query.get('item');
  return (
    <>
      <ItemSearch
        row={(item) => (
          <ItemRow
            key={item.itemId}
            item={item}
            href={linkTo('playground', { ...Object.fromEntries(query), item: item.itemId })}
          />
        )}
      />
      {itemId ? (
        <Lists id={itemId} />
      ) : (
        <Empty icon="box">Choose an item, to see what is like it and what is bought with it.</Empty>
      )}
    </>
  );
}
