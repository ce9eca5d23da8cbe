import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type Client, type Schemas } from '../../../client/index.js';
import { useLoading } from '../../requests.js';
import { api, BASE_URL } from '../../session.js';
import { Copyable } from '../../ui/copyable.js';
import { Dialog } from '../../ui/dialog.js';
import { Card } from '../../ui/layout.js';
import { Empty, Loaded } from '../../ui/states.js';
import { curlOf } from './curl.js';
import { ItemRow, nameOf, Stars, type Shown } from '../../ui/item-row.js';

type List = Schemas['RecommendationList'];
type Strategy = 'blend' | 'als' | 'hybrid';

const SOURCES: Record<Schemas['ListItem']['source'], string> = {
  personal: 'Fits this taste',
  similar: 'Chosen by the same people',
  together: 'In the same orders',
  content: 'Described alike',
  trending: 'Trending',
  popular: 'Best seller',
};

const STRATEGIES: [Strategy, title: string, note: Props['note']][] = [
  ['blend', 'Blend', 'The best ranking, and the default.'],
  ['als', 'ALS', 'The factorisation alone.'],
  [
    'hybrid',
    'Hybrid',
    ({ categories = [] }) =>
      categories.length > 0 ? `Within ${categories.join('; ')}.` : 'No category is a favourite, so this is the blend.',
  ],
];

interface Props {
  title: string;
  /** What the list is; as a function, once the reply is known. */
  note: string | ((list: List) => string);
  ask: (client: Client, signal: AbortSignal) => Promise<List>;
  /** The storefront's own request for such a row, with a kind of list for its placement. It is the one to copy. */
  page?: Schemas['PageRequestInput'];
  /** What the request depends on. */
  inputs: unknown[];
  /** Gives the reasons their titles. */
  history?: Shown[];
}

function Entry({ item, history = [] }: { item: Schemas['ListItem']; history?: Shown[] }): VNode {
  const reasons = item.because.map((itemId) =>
    nameOf(history.find((one) => one.itemId === itemId) ?? { itemId, title: null }),
  );
  const why = item.pinned
    ? 'Pinned by a rule'
    : reasons.length > 0
      ? `Because of ${reasons.join('; ')}`
      : SOURCES[item.source];
  return (
    <ItemRow item={item}>
      <p class="about" title={why}>
        {item.predictedRating !== null && <Stars rating={item.predictedRating} predicted />}
        {why}
      </p>
    </ItemRow>
  );
}

export function ListCard({ title, note, ask, page, inputs, history }: Props): VNode {
  const [showingCurl, showCurl] = useState(false);
  const loading = useLoading(async (signal) => {
    let curl = '';
    const client = api();
    client.use({
      async onRequest({ request }) {
        curl = await curlOf(request);
      },
    });
    const list = await ask(client, signal);
    const { placements } = page ? await unwrap(api().GET('/v1/admin/placements', { signal })) : { placements: [] };
    const own = placements.filter(({ list, about }) => list === page?.placements[0] && !about);
    const placement = own.find(({ name, list }) => name === list) ?? own.at(0);
    if (!placement) return { ...list, curl, placement };
    const body = JSON.stringify({ ...page, placements: [placement.name] });
    return { ...list, curl: await curlOf(new Request(`${BASE_URL}/v1/page`, { method: 'POST', body })), placement };
  }, inputs);
  const list = loading.data;
  const curl = list?.curl;
  const said = typeof note === 'string' ? note : list && note(list);

  return (
    <Card
      title={title}
      note={list?.modelVersion === null ? 'No model is trained yet.' : said}
      actions={
        <button
          type="button"
          class="button small"
          aria-label={`${title} as curl`}
          disabled={!curl}
          onClick={() => showCurl(true)}
        >
          curl
        </button>
      }
    >
      <Loaded from={loading}>
        {({ items }) =>
          items.length > 0 ? (
            <ol class="items">
              {items.map((item) => (
                <Entry key={item.itemId} item={item} history={history} />
              ))}
            </ol>
          ) : (
            <Empty>No item can be shown here.</Empty>
          )
        }
      </Loaded>
      {showingCurl && curl && (
        <Dialog title={`${title}, as curl`} onClose={() => showCurl(false)}>
          <p>
            Set <code>ALSOBOUGHT_KEY</code> to a storefront key, then run:
          </p>
          <Copyable text={curl} />
          {list.placement && (
            <p class="muted">
              It asks for the placement “{list.placement.name}”, and so follows its settings, rules and experiments.
              {list.placement.show === false && ' That row is switched off, so it is empty now.'}
            </p>
          )}
        </Dialog>
      )}
    </Card>
  );
}

/** One list for each strategy. */
export function StrategyCards({
  ask,
  shopper,
  ...rest
}: Pick<Props, 'inputs' | 'history'> & {
  shopper: Pick<Schemas['PageRequestInput'], 'userId' | 'history'>;
  ask: (strategy: Strategy, client: Client, signal: AbortSignal) => Promise<List>;
}): VNode {
  return (
    <>
      {STRATEGIES.map(([strategy, title, note]) => (
        <ListCard
          title={title}
          note={note}
          ask={(client, signal) => ask(strategy, client, signal)}
          page={
            strategy === 'als' ? undefined : { ...shopper, placements: [strategy === 'blend' ? 'for-you' : strategy] }
          }
          {...rest}
        />
      ))}
    </>
  );
}
