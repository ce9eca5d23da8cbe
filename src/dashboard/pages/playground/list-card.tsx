import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Client, Schemas } from '../../../client/index.js';
import { useLoading } from '../../requests.js';
import { api } from '../../session.js';
import { Copyable } from '../../ui/copyable.js';
import { Dialog } from '../../ui/dialog.js';
import { Card } from '../../ui/layout.js';
import { Empty, Loaded } from '../../ui/states.js';
import { curlOf } from './curl.js';
import { ItemRow, nameOf, Stars, type Shown } from './item-row.js';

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

const STRATEGIES: [Strategy, title: string, note: string][] = [
  ['blend', 'Blend', 'The best ranking; the default.'],
  ['als', 'ALS', 'The factorisation alone.'],
  ['hybrid', 'Hybrid', 'Favourite categories only.'],
];

interface Props {
  title: string;
  note: string;
  ask: (client: Client, signal: AbortSignal) => Promise<List>;
  /** What the request depends on. */
  inputs: unknown[];
  /** Gives the reasons their titles. */
  history?: Shown[];
}

function Entry({ item, history = [] }: { item: Schemas['ListItem']; history?: Shown[] }): VNode {
  const reasons = item.because.map((itemId) =>
    nameOf(history.find((one) => one.itemId === itemId) ?? { itemId, title: null }),
  );
  const more = reasons.length > 1 ? ` and ${reasons.length - 1} more` : '';
  return (
    <ItemRow item={item}>
      <p class="about">
        {item.predictedRating !== null && <Stars rating={item.predictedRating} predicted />}
        <span>{SOURCES[item.source]}</span>
      </p>
      {reasons.length > 0 && (
        <p class="reason" title={reasons.join('\n')}>
          <span>Because of {reasons[0]}</span>
          {more}
        </p>
      )}
    </ItemRow>
  );
}

export function ListCard({ title, note, ask, inputs, history }: Props): VNode {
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
    return { ...list, curl };
  }, inputs);
  const { curl, categories = [], modelVersion } = loading.data ?? {};
  const within = categories.length > 0 && `Within ${categories.join(', ')}.`;

  return (
    <Card
      title={title}
      note={modelVersion === null ? 'No model is trained yet.' : within || note}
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
        </Dialog>
      )}
    </Card>
  );
}

/** One list for each strategy. */
export function StrategyCards({
  ask,
  ...rest
}: Pick<Props, 'inputs' | 'history'> & {
  ask: (strategy: Strategy, client: Client, signal: AbortSignal) => Promise<List>;
}): VNode {
  return (
    <>
      {STRATEGIES.map(([strategy, title, note]) => (
        <ListCard title={title} note={note} ask={(client, signal) => ask(strategy, client, signal)} {...rest} />
      ))}
    </>
  );
}
