/** The lines that put a row into a page, ready to paste. */
import type { VNode } from 'preact';
import { unwrap } from '../../client/index.js';
import { useLoading } from '../requests.js';
import { linkTo } from '../route.js';
import { api, BASE_URL } from '../session.js';
import { Copyable } from '../ui/copyable.js';
import { nameOf } from '../ui/item-row.js';
import { Loaded } from '../ui/states.js';
import { needsItem, LISTS, type Placement } from './definitions.js';

const quoted = (text: string): string => `"${text.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`;

export function Embed({ placement }: { placement: Placement }): VNode {
  const loading = useLoading(async (signal) => {
    const [{ publicKey }, { items }] = await Promise.all([
      unwrap(api().GET('/v1/admin/embedding', { signal })),
      unwrap(api().GET('/v1/trending', { params: { query: { limit: 1 } }, signal })),
    ]);
    return { publicKey, item: items.at(0) };
  });
  const subjects = [needsItem(placement) && 'item', LISTS[placement.list].about === 'cart' && 'cart'].filter(
    (name) => name !== false,
  );
  return (
    <Loaded from={loading}>
      {({ publicKey, item }) => {
        if (!publicKey) {
          return (
            <p>
              Your shop’s pages have no key yet. An owner gets one on the <a href={linkTo('connection')}>Connection</a>{' '}
              page.
            </p>
          );
        }
        const attributes = subjects.map((name) => ` ${name}=${quoted(item?.itemId ?? '')}`).join('');
        const script = `<script src=${quoted(`${BASE_URL}/widget.js`)} data-key=${quoted(publicKey)} async></script>`;
        return (
          <>
            <p>
              Paste this where the row should stand. A page needs the first line once, and has it already if it has our
              plug-in or our Shopify snippet.
            </p>
            <Copyable
              text={`${script}\n<alsobought-row placement=${quoted(placement.name)}${attributes}></alsobought-row>`}
            />
            {subjects.length > 0 && item && (
              <p class="muted fine">
                As it stands, it is about “{nameOf(item)}”. In a template, write{' '}
                {subjects.includes('cart')
                  ? 'the ids of the cart’s products, with commas between them,'
                  : 'the id of the page’s product'}{' '}
                in place of <code>{item.itemId}</code>.
              </p>
            )}
          </>
        );
      }}
    </Loaded>
  );
}
