import type { VNode } from 'preact';
import { linkTo } from '../../route.js';
import { Page, Segments } from '../../ui/layout.js';
import { ItemView } from './item-view.js';
import { UserView } from './user-view.js';
import { VisitorView } from './visitor-view.js';

const VIEWS: [string, string][] = [
  ['user', 'A user'],
  ['visitor', 'A new customer'],
  ['item', 'An item'],
];

export function PlaygroundPage({ query }: { query: URLSearchParams }): VNode {
  const [view] = VIEWS.find(([name]) => name === query.get('view')) ?? VIEWS[0];
  const show = (next: string): void =>
    location.assign(linkTo('playground', { ...Object.fromEntries(query), view: next }));
  return (
    <Page
      title="Playground"
      note="The lists that your storefront gets, from the same requests."
      actions={<Segments label="Lists for" options={VIEWS} value={view} onChange={show} />}
    >
      {view === 'user' && <UserView userId={query.get('user')} />}
      {view === 'visitor' && <VisitorView />}
      {view === 'item' && <ItemView itemId={query.get('item')} />}
    </Page>
  );
}
