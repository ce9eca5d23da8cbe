import type { VNode } from 'preact';
import { unwrap } from '../../../client/index.js';
import { counted } from '../../format.js';
import { SharedValue } from '../../shared-value.js';
import { Icon } from '../../ui/icon.js';
import { Card } from '../../ui/layout.js';
import { Empty } from '../../ui/states.js';
import { ItemRow, nameOf, type Shown } from '../../ui/item-row.js';
import { ItemSearch } from './item-search.js';
import { StrategyCards } from './list-card.js';

/** Oldest first. It outlives the view, so that a look at an item loses nothing. */
const ratings = new SharedValue<(Shown & { rating: number })[]>([]);

function RatedRow({ item }: { item: Shown }): VNode {
  const all = ratings.use();
  const given = all.find(({ itemId }) => itemId === item.itemId)?.rating ?? 0;
  const rate = (rating: number): void => {
    if (given === 0) ratings.set([...all, { ...item, rating }]);
    else if (rating === given) ratings.set(all.filter(({ itemId }) => itemId !== item.itemId));
    else ratings.set(all.map((one) => (one.itemId === item.itemId ? { ...one, rating } : one)));
  };
  return (
    <ItemRow item={item}>
      <div class="rate" role="group" aria-label={`Rate ${nameOf(item)}`}>
        {[1, 2, 3, 4, 5].map((stars) => (
          <button
            type="button"
            class={stars <= given ? 'given' : undefined}
            aria-label={counted(stars, 'star')}
            aria-pressed={stars === given}
            onClick={() => rate(stars)}
          >
            <Icon name="star" />
          </button>
        ))}
      </div>
    </ItemRow>
  );
}

export function VisitorView(): VNode {
  const rated = ratings.use();
  const history = rated.map(({ itemId, rating }) => ({ itemId, rating }));
  const row = (item: Shown): VNode => <RatedRow key={item.itemId} item={item} />;
  return (
    <>
      <ItemSearch row={row} />
      <div class="grid lists">
        <Card
          title="History"
          note="None of this is stored."
          actions={
            <button type="button" class="button small" disabled={rated.length === 0} onClick={() => ratings.set([])}>
              Clear
            </button>
          }
        >
          {rated.length > 0 ? (
            <ol class="items">{rated.toReversed().map(row)}</ol>
          ) : (
            <Empty icon="star">Rate a few items above, and watch the lists follow.</Empty>
          )}
        </Card>
        <StrategyCards
          inputs={[history]}
          history={rated}
          shopper={{ history }}
          ask={(strategy, client, signal) =>
            unwrap(client.POST('/v1/recommendations', { body: { history, strategy }, signal }))
          }
        />
      </div>
    </>
  );
}
