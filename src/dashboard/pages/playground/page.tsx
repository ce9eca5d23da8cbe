import type { VNode } from 'preact';
import { linkTo } from '../../route.js';
import { isOwner } from '../../session.js';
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
  const views = VIEWS.filter(([name]) => isOwner() || name !== 'user');
  const [view] = views.find(([name]) => name === query.get('view')) ?? views[0];
  const show = (next: string): void =>
    location.assign(linkTo('playground', { ...Object.fromEntries(query), view: next }));
  return (
    <Page
      title="Playground"
      note="What the model makes of a customer or an item. A placement’s preview shows the page itself."
      actions={<Segments label="Lists for" options={views} value={view} onChange={show} />}
    >
      {view === 'user' && <UserView userId={query.get('user')} />}
      {view === 'visitor' && <VisitorView />}
      {view === 'item' && <ItemView query={query} />}
    </Page>
  );
}
