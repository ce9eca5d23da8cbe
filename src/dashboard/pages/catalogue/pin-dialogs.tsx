import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { moment } from '../../format.js';
import { useLoading } from '../../requests.js';
import { api } from '../../session.js';
import {
  deleteDefinition,
  LISTS,
  placementOptions,
  ROW_LENGTH,
  saveRule,
  type Definitions,
  type Placement,
  type Rule,
} from '../../steering/definitions.js';
import { pinNotes } from '../../steering/preview.js';
import { Dialog } from '../../ui/dialog.js';
import { Select, Tick } from '../../ui/form.js';
import { nameOf } from '../../ui/item-row.js';
import { Notice } from '../../ui/states.js';

type Item = Schemas['Item'];

interface Props {
  item: Item;
  /** Gets the work that was agreed to. */
  onConfirm: (work: () => Promise<void>) => void;
  onClose: () => void;
}

function freeName(item: Item, rules: Rule[]): string {
  const stem = `Pin ${[...nameOf(item).replace(/[\s\p{Cc}]+/gu, ' ')].slice(0, 60).join('').trim()}`;
  let name = stem;
  for (let copy = 2; rules.some((rule) => rule.name === name); copy++) name = `${stem} (${copy})`;
  return name;
}

/** Tries the pin in a row, on the page of an item that is like the pinned one. */
async function tryPin(
  item: Item,
  rule: Rule,
  { name, list }: Placement,
  rules: Rule[],
  signal: AbortSignal,
): Promise<string[]> {
  const params = { path: { id: item.itemId }, query: { limit: 10 } };
  const { items } = await unwrap(api().GET('/v1/items/{id}/similar', { params, signal }));
  // No item stands on its own page, so that of a pinned one would show too little.
  const near = (items.find(({ pinned }) => !pinned) ?? items.at(0))?.itemId;
  const { about } = LISTS[list];
  const body = {
    placement: name,
    draft: { name: rule.name, rule },
    itemId: near,
    cart: about === 'cart' && near ? [near] : undefined,
  };
  const row = await unwrap(api().POST('/v1/admin/preview', { body, signal }));
  const rivals = rules.filter(({ action, position = 1 }) => action === 'pin' && position === rule.position);
  const displaced = row.items.findIndex((each) => rivals.some((rival) => rival.name === each.rule?.name));
  const notes = pinNotes(row, rule.position);
  if (notes.length > 0 || displaced < 0) return notes;
  return [`“${nameOf(row.items[displaced])}” is pinned to this place too, and moves to no. ${displaced + 1}.`];
}

export function PinDialog({ item, placements, rules, onConfirm, onClose }: Props & Definitions): VNode {
  const [where, setWhere] = useState('');
  const [wanted, setWanted] = useState('1');
  const placement = placements.find(({ name }) => name === where);
  const length = placement?.limit ?? ROW_LENGTH;
  const position = Math.min(Number(wanted), length);
  const when = where ? { placements: [where] } : undefined;
  const rule: Rule = { name: freeName(item, rules), action: 'pin', items: [item.itemId], position, when };
  const tried = placement ?? placements.find(({ list, show }) => list === 'similar' && show !== false);
  const { data: notes = [], busy } = useLoading(
    async (signal) => (tried ? tryPin(item, rule, tried, rules, signal) : []),
    [where, position],
  );
  return (
    <Dialog
      title={`Pin “${nameOf(item)}”`}
      confirm={{ label: 'Pin it', run: () => onConfirm(() => saveRule(rule)) }}
      onClose={onClose}
    >
      <div class="fields wide">
        <Select
          label="Where"
          options={[['', 'In every list'], ...placementOptions(placements)]}
          value={where}
          onChange={setWhere}
        />
        <Select
          label="Place in the row"
          options={Array.from({ length }, (_, at) => [`${at + 1}`, `No. ${at + 1}`])}
          value={`${position}`}
          onChange={setWanted}
        />
      </div>
      {!busy &&
        notes.map((note) => (
          <Notice tone="warning">
            In {tried?.name}: {note}
          </Notice>
        ))}
      <p class="muted">
        {!where && 'Rows of what a shopper has viewed or bought stay as they are. '}
        This makes a rule, to which you can add dates later.
      </p>
    </Dialog>
  );
}

const isScheduled = ({ when }: Rule): boolean => Date.parse(when?.from ?? '') > Date.now();

/** A campaign that has not begun stays, unless it is ticked or there is nothing else to unpin. */
export function UnpinDialog({ item, pins, onConfirm, onClose }: Props & { pins: Rule[] }): VNode {
  const [chosen, choose] = useState(
    pins.filter((pin) => pins.length === 1 || !isScheduled(pin)).map(({ name }) => name),
  );
  const othersIn = ({ items = [] }: Rule): string[] =>
    items.filter((id) => id !== item.itemId && !item.aliases.includes(id));
  async function unpin(): Promise<void> {
    for (const pin of pins.filter(({ name }) => chosen.includes(name))) {
      const items = othersIn(pin);
      await (items.length > 0 ? saveRule({ ...pin, items }, pin) : deleteDefinition('rules', pin));
    }
  }
  const labelOf = (pin: Rule): string =>
    `${othersIn(pin).length > 0 ? 'Take it out of' : 'Delete'} the rule “${pin.name}”${isScheduled(pin) ? `, which begins on ${moment(pin.when?.from ?? '')}` : ''}`;
  return (
    <Dialog
      title={`Unpin “${nameOf(item)}”?`}
      confirm={{ label: 'Unpin', danger: true, run: () => onConfirm(unpin) }}
      onClose={onClose}
    >
      {pins.map((pin) => (
        <Tick
          label={labelOf(pin)}
          value={chosen.includes(pin.name)}
          onChange={(on) => choose(on ? [...chosen, pin.name] : chosen.filter((name) => name !== pin.name))}
        />
      ))}
    </Dialog>
  );
}
