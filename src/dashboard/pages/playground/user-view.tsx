import type { VNode } from 'preact';
import { ApiError, unwrap } from '../../../client/index.js';
import { counted, period } from '../../format.js';
import { explain, Refusal, useAction, useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api } from '../../session.js';
import { Field, submitting } from '../../ui/form.js';
import { Card } from '../../ui/layout.js';
import { Empty, Loaded } from '../../ui/states.js';
import { ItemRow, Stars, type Shown } from '../../ui/item-row.js';
import { StrategyCards } from './list-card.js';

const READ = 300;
const SHOWN = 12;
const DEEDS = { view: 'Viewed', cart: 'Put in cart', purchase: 'Bought', dismiss: 'Dismissed' };

interface Entry extends Shown {
  timestamp: string | null;
  rating?: number;
  deed?: string;
}

const userLink = (user: string): string => linkTo('playground', { view: 'user', user });

function nullIfUnknown(error: unknown): null {
  if (error instanceof ApiError && error.status === 404) return null;
  throw error;
}

/** Newest first, with each item's latest entry alone. Null for an unknown user. */
async function loadHistory(id: string, signal: AbortSignal): Promise<{ note: string; entries: Entry[] } | null> {
  const params = { path: { id }, query: { limit: READ } };
  const user = await unwrap(api().GET('/v1/users/{id}', { params, signal })).catch(nullIfUnknown);
  if (!user) return null;
  const entries = [...user.reviews, ...user.events.map((event) => ({ ...event, deed: DEEDS[event.type] }))]
    .map((record): Entry => ({ ...record, title: record.itemTitle }))
    .sort((a, b) => (b.timestamp ?? '').localeCompare(a.timestamp ?? ''))
    .filter(({ itemId }, at, all) => all.findIndex((other) => other.itemId === itemId) === at);
  // An item without a title has been removed, or was never described.
  const described = entries.slice(0, SHOWN).filter(({ title }) => title !== null);
  await Promise.all(
    described.map(async (entry) => {
      const { data } = await api().GET('/v1/items/{id}', { params: { path: { id: entry.itemId } }, signal });
      entry.imageUrl = data?.imageUrl;
    }),
  );
  return { note: `${counted(user.reviewCount, 'review')}, ${counted(user.eventCount, 'event')}.`, entries };
}

function Lists({ id }: { id: string }): VNode {
  const history = useLoading((signal) => loadHistory(id, signal), [id]);
  return (
    <div class="grid lists">
      <Card title="History" note={history.data?.note}>
        <Loaded from={history}>
          {(found) =>
            found ? (
              <ol class="items">
                {found.entries.slice(0, SHOWN).map((entry) => (
                  <ItemRow key={entry.itemId} item={entry}>
                    <p class="about">
                      {entry.rating === undefined ? <span>{entry.deed}</span> : <Stars rating={entry.rating} />}
                      {entry.timestamp && period(entry.timestamp)}
                    </p>
                  </ItemRow>
                ))}
                {found.entries.length > SHOWN && <li class="muted fine">The newest {SHOWN} items are shown.</li>}
              </ol>
            ) : (
              <Empty title="This user is unknown">They get the lists that any stranger gets.</Empty>
            )
          }
        </Loaded>
      </Card>
      <StrategyCards
        inputs={[id]}
        shopper={{ userId: id }}
        history={history.data?.entries}
        ask={(strategy, client, signal) =>
          unwrap(
            client.GET('/v1/users/{id}/recommendations', { params: { path: { id }, query: { strategy } }, signal }),
          )
        }
      />
    </div>
  );
}

/** An e-mail address stays out of the page's own address. */
async function show(name: string): Promise<void> {
  const { userIds } = await unwrap(api().POST('/v1/admin/user-search', { body: { name } }));
  if (userIds.length === 0 && name.includes('@')) throw new Refusal('No customer is known by this address.');
  location.assign(userLink(userIds.includes(name) ? name : (userIds.at(0) ?? name)));
}

export function UserView({ userId }: { userId: string | null }): VNode {
  const finding = useAction();
  const sample = useLoading((signal) =>
    unwrap(api().GET('/v1/admin/user-sample', { params: { query: { limit: 4 } }, signal })),
  );
  return (
    <Loaded from={sample}>
      {({ users }) => {
        const id = userId || users.at(0)?.userId;
        return (
          <>
            <form class="card picker" onSubmit={submitting(({ text }) => finding.run(() => show(text('user') ?? '')))}>
              <Field label="User id or e-mail address" fault={finding.error && explain(finding.error)}>
                <input key={id} name="user" defaultValue={id} autocomplete="off" required />
              </Field>
              <button class="button primary">Show lists</button>
              <div class="row chips">
                {users.map((user) => (
                  <a href={userLink(user.userId)} aria-current={user.userId === id ? 'true' : undefined}>
                    {user.userId}
                  </a>
                ))}
                {users.length > 0 && (
                  <button type="button" class="link" onClick={sample.reload}>
                    Other users
                  </button>
                )}
              </div>
            </form>
            {id ? (
              <Lists id={id} />
            ) : (
              <Empty icon="playground" title="No user has a history yet">
                <a href={linkTo('import')}>Import reviews or orders</a>, then come back.
              </Empty>
            )}
          </>
        );
      }}
    </Loaded>
  );
}
