import type { VNode } from 'preact';
import { unwrap, type Schemas } from '../../../client/index.js';
import { count, percent } from '../../format.js';
import { useAction, useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api } from '../../session.js';
import { Facts, Page } from '../../ui/layout.js';
import { Empty, Fault, Loaded, Notice, Waiting, When } from '../../ui/states.js';
import { Categories, Helpfulness, Kept, Ratings, Timeline } from './cards.js';
import { Spreads } from './spreads.js';

function Profile({ profile }: { profile: Schemas['DataProfile'] }): VNode {
  const { counts, meanRating, interactions, eventTypes } = profile;
  if (counts.items + counts.reviews + counts.events === 0) {
    return (
      <div class="card">
        <Empty icon="data" title="There is no data yet">
          <a href={linkTo('import')}>Import a file</a> of reviews, orders or items, and it is described here.
        </Empty>
      </div>
    );
  }
  return (
    <>
      <Facts
        look="tiles"
        of={[
          ['Mean rating', meanRating?.toFixed(2) ?? '–', `of ${count(counts.reviews)} reviews`],
          ['Purchases', count(eventTypes.purchase), `${count(eventTypes.cart)} carts, ${count(eventTypes.view)} views`],
          ['Interactions', count(interactions?.count ?? 0), 'pairs of a user and an item'],
          ['Density', interactions ? percent(interactions.density) : '–', 'of all possible pairs'],
        ]}
      />
      {counts.reviews > 0 && (
        <div class="grid">
          <Ratings {...profile} />
          <Helpfulness {...profile} />
        </div>
      )}
      <Timeline {...profile} />
      <Spreads {...profile} />
      <div class="grid">
        <Categories {...profile} />
        <Kept {...profile} />
      </div>
    </>
  );
}

export function DataPage(): VNode {
  const loading = useLoading(
    (signal) => unwrap(api().GET('/v1/admin/stats', { params: { query: { days: 1 } }, signal })),
    [],
    ({ refreshing }) => (refreshing ? 1500 : null),
  );
  const refresh = useAction(loading.reload);
  const { profile, refreshing, refreshFailed } = loading.data ?? {};
  const working = refreshing || refresh.busy;
  const recompute = (): void =>
    refresh.run(() => unwrap(api().GET('/v1/admin/stats', { params: { query: { days: 1, refresh: true } } })));

  return (
    <Page
      title="Data"
      note={
        <>
          What the models learn from.
          {profile && (
            <>
              {' '}
              Computed <When time={profile.computedAt} />.
            </>
          )}
        </>
      }
      actions={
        <button type="button" class="button" aria-disabled={working} onClick={recompute}>
          {working && <span class="spinner" />}
          {working ? 'Computing…' : 'Refresh'}
        </button>
      }
    >
      <Fault error={refresh.error} />
      {refreshFailed && (
        <Notice tone="bad">New figures could not be computed. The server’s log says why; Refresh tries again.</Notice>
      )}
      <Loaded from={loading}>
        {({ reviews, events }) =>
          profile ? (
            <Profile profile={profile} />
          ) : (
            refreshing && (
              <Waiting>
                Going through {count(reviews + events)} reviews and events for the first time. You can leave this page.
              </Waiting>
            )
          )
        }
      </Loaded>
    </Page>
  );
}
