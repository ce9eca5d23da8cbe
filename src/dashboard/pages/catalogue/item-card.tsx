import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { percent } from '../../format.js';
import { useAction } from '../../requests.js';
import { itemLink, linkTo } from '../../route.js';
import { api, isOwner } from '../../session.js';
import { ACTIONS, PIN_FAULTS, type Definitions, type Rule } from '../../steering/definitions.js';
import { Dialog } from '../../ui/dialog.js';
import { saveFile } from '../../ui/download.js';
import { Select } from '../../ui/form.js';
import { nameOf } from '../../ui/item-row.js';
import { Picture } from '../../ui/picture.js';
import { Fault } from '../../ui/states.js';
import { PinDialog, UnpinDialog } from './pin-dialogs.js';

type Item = Schemas['Item'];

interface Props extends Definitions {
  item: Item;
  /** The rules that pick it. */
  picking: Schemas['RuleOnItem'][];
  onRulesChanged: () => void;
}

const AUDIENCE_SIZES = [100, 500, 1000, 5000, 20_000].map((size): [string, string] => [
  `${size}`,
  size.toLocaleString('en-US'),
]);

function RuleBadge({ name, action, scheduled, fault, when }: Schemas['RuleOnItem'] & Pick<Rule, 'when'>): VNode {
  const { done, tone } = ACTIONS[action];
  const where = when?.placements ? ` in ${when.placements.join(', ')}` : when?.item ? ' on some pages' : '';
  const text = scheduled
    ? `${done} later`
    : fault
      ? `Its pin does nothing: ${PIN_FAULTS[fault]}`
      : `${done} by a rule${where}`;
  return (
    <a class={`badge ${scheduled ? '' : fault ? 'warning' : tone}`} href={linkTo('rules', { edit: name })} title={name}>
      {text}
    </a>
  );
}

function categoryOf({ categories, inferredCategory: guess }: Item): string {
  if (categories.length > 0) return categories.join('; ');
  return guess ? `${guess.name} (a guess, ${percent(Math.round(100 * guess.confidence) / 100)} sure)` : 'No category';
}

function AudienceDialog({
  item,
  onConfirm,
  onClose,
}: {
  item: Item;
  onConfirm: (work: () => Promise<void>) => void;
  onClose: () => void;
}): VNode {
  const [size, setSize] = useState('100');
  async function download(): Promise<void> {
    const params = { path: { id: item.itemId }, query: { limit: Number(size), format: 'csv' } } as const;
    saveFile('audience.csv', await unwrap(api().GET('/v1/items/{id}/audience', { params, parseAs: 'blob' })));
  }
  return (
    <Dialog
      title={`The audience of “${nameOf(item)}”`}
      confirm={{ label: 'Download', run: () => onConfirm(download) }}
      onClose={onClose}
    >
      <p>
        The customers who are likeliest to buy it, and have not. The file has their ids in your shop. A guest is named
        by the SHA-256 hash of their address.
      </p>
      <Select label="How many customers" options={AUDIENCE_SIZES} value={size} onChange={setSize} />
    </Dialog>
  );
}

export function ItemCard({ item, picking, placements, rules, onRulesChanged }: Props): VNode {
  const [hidden, setHidden] = useState(item.hidden);
  const [asked, ask] = useState<'pin' | 'unpin' | 'audience' | null>(null);
  const [hiding, steering, downloading] = [useAction(onRulesChanged), useAction(onRulesChanged), useAction()];
  const name = nameOf(item);
  const pins = rules.filter((rule) => picking.some((each) => each.name === rule.name && each.action === 'pin'));
  const isPinned = picking.some(({ action, scheduled }) => action === 'pin' && !scheduled);

  const toggleHidden = async (): Promise<void> => {
    const params = { path: { id: item.itemId } };
    setHidden((await unwrap(api().PATCH('/v1/items/{id}', { params, body: { hidden: !hidden } }))).hidden);
  };
  const button = (verb: string, run: () => void, disabled = false): VNode => (
    <button type="button" class="button small" aria-label={`${verb} ${name}`} disabled={disabled} onClick={run}>
      {verb}
    </button>
  );
  const dialog = { item, onConfirm: steering.run, onClose: () => ask(null) };

  return (
    <li class={`card product ${hidden ? 'withheld' : ''}`}>
      <Picture url={item.imageUrl} />
      <div class="item">
        <div>
          <a class="title" href={itemLink(item.itemId)} title={name}>
            {name}
          </a>
          <p class="about">{[item.price?.toFixed(2), item.brand, item.itemId].filter(Boolean).join(' · ')}</p>
          <p class="muted fine category">{categoryOf(item)}</p>
        </div>
      </div>
      <div class="row wrap marks" role="status">
        {hidden && <span class="badge bad">Hidden</span>}
        {!item.available && <span class="badge">Unavailable</span>}
        {picking.map((each) => (
          <RuleBadge {...each} when={rules.find((rule) => rule.name === each.name)?.when} />
        ))}
      </div>
      <Fault error={hiding.error ?? steering.error ?? downloading.error} />
      <div class="row wrap">
        {button(hidden ? 'Show' : 'Hide', () => hiding.run(toggleHidden))}
        {isPinned ? button('Unpin', () => ask('unpin')) : button('Pin', () => ask('pin'), hidden || !item.available)}
        {isOwner() && button('Audience', () => ask('audience'), downloading.busy)}
      </div>
      {asked === 'pin' && <PinDialog {...dialog} placements={placements} rules={rules} />}
      {asked === 'unpin' && <UnpinDialog {...dialog} pins={pins} />}
      {asked === 'audience' && <AudienceDialog {...dialog} onConfirm={downloading.run} />}
    </li>
  );
}
