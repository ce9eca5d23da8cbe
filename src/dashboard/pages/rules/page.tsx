import type { VNode } from 'preact';
import { counted, moment } from '../../format.js';
import { useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { ANY_ITEM, filterInWords } from '../../steering/conditions.js';
import { ACTIONS, loadDefinitions, loadItems, type Rule } from '../../steering/definitions.js';
import { nameOf, type Shown } from '../../ui/item-row.js';
import { Page } from '../../ui/layout.js';
import { Badge, Empty, Loaded } from '../../ui/states.js';
import { RuleEditor } from './editor.js';

function statusOf({ when: { from, until } = {} }: Rule): string {
  if (until && Date.parse(until) <= Date.now()) return 'ended';
  return from && Date.parse(from) > Date.now() ? 'scheduled' : 'active';
}

function picked({ items = [], filter, action }: Rule, known?: Map<string, Shown>): string {
  if (filter !== undefined) return `${action === 'pin' ? 'The best item' : 'Items'} whose ${filterInWords(filter)}`;
  const first = nameOf(known?.get(items[0]) ?? { itemId: items[0], title: null });
  return items.length > 1 ? `${first}, and ${counted(items.length - 1, 'other')}` : first;
}

function reach({ action, position = 1, when: { placements, item, from, until } = {} }: Rule): string {
  return [
    placements ? `In ${placements.join(', ')}` : 'In every list',
    action === 'pin' && `at no. ${position}`,
    item && (item === ANY_ITEM ? 'on products’ pages' : `on pages of items whose ${filterInWords(item)}`),
    from && `from ${moment(from)}`,
    until && `until ${moment(until)}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function RuleList({ rules }: { rules: Rule[] }): VNode {
  const firsts = rules.flatMap(({ items = [] }) => items.slice(0, 1));
  const known = useLoading((signal) => loadItems(firsts, signal), [firsts]).data;
  if (rules.length === 0) {
    return (
      <div class="card">
        <Empty icon="rules" title="There are no rules yet">
          Pin an offer, boost your own brand, or keep a category off the home page. To hide or pin a single item, find
          it in the <a href={linkTo('catalogue')}>catalogue</a>.
        </Empty>
      </div>
    );
  }
  return (
    <ul class="grid thirds summaries">
      {rules.map((rule) => (
        <li class="card" key={rule.name}>
          <div class="row apart">
            <a href={linkTo('rules', { edit: rule.name })}>{rule.name}</a>
            {statusOf(rule) !== 'active' && <Badge status={statusOf(rule)} />}
          </div>
          <p>
            <span class={`badge ${ACTIONS[rule.action].tone}`}>{ACTIONS[rule.action].done}</span> {picked(rule, known)}
          </p>
          <p class="muted fine">{reach(rule)}</p>
        </li>
      ))}
    </ul>
  );
}

export function RulesPage({ query }: { query: URLSearchParams }): VNode {
  const isListing = !query.has('edit') && !query.has('new');
  const loading = useLoading(loadDefinitions, [isListing]);
  return (
    <Page
      title="Rules"
      note="Pin, boost, bury or hide items: everywhere, in some placements, or for some days."
      actions={
        isListing && (
          <a class="button primary" href={linkTo('rules', { new: '' })}>
            New rule
          </a>
        )
      }
    >
      <Loaded from={loading}>
        {(found) => {
          const stored = found.rules.find(({ name }) => name === query.get('edit'));
          if (!stored && !query.has('new')) return <RuleList rules={found.rules} />;
          return <RuleEditor key={JSON.stringify(stored)} stored={stored} {...found} />;
        }}
      </Loaded>
    </Page>
  );
}
