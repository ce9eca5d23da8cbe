import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { ApiError, unwrap, type Schemas } from '../../client/index.js';
import { counted } from '../format.js';
import { useLoading, useSettled } from '../requests.js';
import { api, isOwner } from '../session.js';
import { Field, Select } from '../ui/form.js';
import { ItemPicker } from '../ui/item-picker.js';
import { nameOf, type Shown } from '../ui/item-row.js';
import { Card } from '../ui/layout.js';
import { Picture } from '../ui/picture.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import {
  ACTIONS,
  LISTS,
  namesPageItem,
  needsItem,
  PIN_FAULTS,
  tryFilter,
  type Placement,
  type Rule,
} from './definitions.js';

type Previewed = Schemas['PreviewedItem'];

interface Props {
  /** Saved or not. */
  placement: Placement;
  /** An unsaved rule. Its dates are set aside, so that an offer can be tried ahead of its day. */
  draft?: Rule;
  children?: ComponentChildren;
}

interface Samples {
  layouts: Schemas['PageLayout'][];
  userId?: string;
}

const PAGE_NAMES = { item: 'A product’s page', cart: 'The cart', nothing: 'A page without a product' };

function movement({ from, rule }: Previewed, place?: number): string {
  if (place === undefined) return `${rule ? 'Was' : 'Pushed out, was'} no. ${from}`;
  if (from === null) return 'Brought in';
  if (from === place) return rule ? 'Keeps its place' : '';
  return `${from > place ? 'Up' : 'Down'} from no. ${from}`;
}

function Entry({ item, place }: { item: Previewed; place?: number }): VNode {
  const { rule, price } = item;
  return (
    <li class={`item ${rule ? 'steered' : ''}`}>
      <span class="place">{place}</span>
      <Picture url={item.imageUrl} />
      <div>
        <p class="title">{nameOf(item)}</p>
        <p class="about">
          {price !== null && <span>{price.toFixed(2)}</span>} {movement(item, place)}
        </p>
      </div>
      {rule && (
        <span class={`badge ${ACTIONS[rule.action].tone}`}>
          {ACTIONS[rule.action].done} by “{rule.name}”
        </span>
      )}
    </li>
  );
}

/** What becomes of each pinned item that does not stand where it was asked for. */
export function pinNotes({ pins }: Schemas['Preview'], position = 1): string[] {
  return pins.flatMap(({ place, fault, ...item }, at) => {
    const name = `“${nameOf(item)}”`;
    if (fault) return `${name} will not show: ${PIN_FAULTS[fault]}.`;
    if (place === null)
      return `${name} does not show here: other pins have its place, or it is the page’s or the shopper’s own.`;
    return place > position + at ? `${name} stands at no. ${place}, since another pin has no. ${position + at}.` : [];
  });
}

function Row({ row, draft }: { row: Schemas['Preview']; draft?: Rule }): VNode {
  const { items, removed, tooShort } = row;
  const notes = pinNotes(row, draft?.position);
  const isIdle = draft && notes.length === 0 && ![...items, ...removed].some(({ rule }) => rule?.name === draft.name);
  return (
    <>
      {tooShort && (
        <Notice tone="warning">
          With {counted(items.length, 'item')}, the row is too short, and is not shown here.
        </Notice>
      )}
      {notes.map((note) => (
        <Notice tone="warning">{note}</Notice>
      ))}
      {isIdle && (
        <Notice tone="warning">This rule changes nothing in this row. Try another placement, item or shopper.</Notice>
      )}
      {items.length > 0 ? (
        <ol class="items previewed" aria-label="The row">
          {items.map((item, at) => (
            <Entry key={item.itemId} item={item} place={at + 1} />
          ))}
        </ol>
      ) : (
        <Empty>No item can be shown here.</Empty>
      )}
      {removed.length > 0 && (
        <div class="stack part">
          <h3>Out of the row</h3>
          <ul class="items previewed" aria-label="Out of the row">
            {removed.map((item) => (
              <Entry key={item.itemId} item={item} />
            ))}
          </ul>
        </div>
      )}
    </>
  );
}

function OtherRow({ row: { placement, title, items } }: { row: Schemas['PreviewedRow'] }): VNode {
  return (
    <div class="other-row">
      <h3>{title ?? placement}</h3>
      <p class="muted fine">
        {items.length > 0 ? items.map(nameOf).join(' · ') : 'This row is empty, and is not shown.'}
      </p>
    </div>
  );
}

/** The item that the preview opens on: one on whose page the rule holds, or else one that it is about. */
async function itemFor(
  draft: Pick<Rule, 'filter' | 'items' | 'when'> | undefined,
  signal: AbortSignal,
): Promise<Shown | undefined> {
  const filter = [draft?.when?.item, draft?.filter].find((each) => each && !namesPageItem(each));
  const example = filter && (await tryFilter(filter, signal).catch(() => undefined))?.example;
  if (example) return example;
  const [id] = draft?.items ?? [];
  const near =
    id &&
    (
      await api().GET('/v1/items/{id}/similar', { params: { path: { id }, query: { limit: 1 } }, signal })
    ).data?.items.at(0);
  return near || (await unwrap(api().GET('/v1/trending', { params: { query: { limit: 1 } }, signal }))).items.at(0);
}

async function loadSamples(signal: AbortSignal): Promise<Samples> {
  const [{ layouts }, sample] = await Promise.all([
    unwrap(api().GET('/v1/admin/page-layouts', { signal })),
    isOwner() ? unwrap(api().GET('/v1/admin/user-sample', { params: { query: { limit: 4 } }, signal })) : undefined,
  ]);
  return { layouts, userId: sample?.users.at(0)?.userId };
}

function Trial({ placement: { name, ...definition }, draft, samples }: Props & { samples: Samples }): VNode {
  const [picked, pick] = useState<Shown>();
  const [userId, setUserId] = useState(samples.userId ?? '');
  const [chosenPage, choosePage] = useState('');
  const subject = useSettled(
    draft && { filter: draft.filter, items: draft.items?.slice(0, 1), when: { item: draft.when?.item } },
  );
  const suggested = useLoading(async (signal) => ({ item: await itemFor(subject, signal) }), [subject]);
  const item = picked ?? suggested.data?.item;

  // The shop's own pages that have the row, and then the row alone. A rule decides no page: it must be seen on each.
  const own = needsItem({ list: definition.list, about: definition.about })
    ? 'item'
    : LISTS[definition.list].about === 'cart'
      ? 'cart'
      : undefined;
  const subjects: readonly (keyof typeof PAGE_NAMES)[] = own
    ? [own]
    : needsItem(definition) || draft?.when?.item
      ? (['item', 'nothing'] as const)
      : (['nothing', 'item'] as const);
  const pages = [
    ...samples.layouts.filter(({ placements }) => placements.includes(name)),
    ...subjects.map((about) => ({ about, placements: [name] })),
  ];
  const labels = new Map(
    pages.map((page) => [
      `${PAGE_NAMES[page.about]}: ${page.placements.length > 1 ? page.placements.join(', ') : 'this row alone'}`,
      page,
    ]),
  );
  const label = labels.has(chosenPage) ? chosenPage : [...labels.keys()][0];
  const { about, placements } = labels.get(label) ?? pages[0];
  const isPersonal =
    isOwner() &&
    (placements.length > 1 || definition.about !== undefined || LISTS[definition.list].about === 'shopper');

  const wanted: Schemas['PreviewRequestInput'] = {
    placement: name,
    placements,
    definition,
    draft: draft && {
      name: draft.name,
      rule: { ...draft, when: { ...draft.when, from: undefined, until: undefined } },
    },
    itemId: about === 'item' ? item?.itemId : undefined,
    cart: about === 'cart' && item ? [item.itemId] : undefined,
    userId: (isPersonal && userId.trim()) || undefined,
  };
  const asked = useSettled({ body: wanted, draft });
  const loading = useLoading(
    async (signal) => ({ ...asked, row: await unwrap(api().POST('/v1/admin/preview', { body: asked.body, signal })) }),
    [asked],
  );
  const busy = loading.busy || suggested.busy || JSON.stringify(asked.body) !== JSON.stringify(wanted);
  const isRefused = loading.error instanceof ApiError && loading.error.code === 'invalid_filter';
  return (
    <>
      {labels.size > 1 && (
        <Select
          label="On the page"
          options={[...labels.keys()].map((each) => [each, each])}
          value={label}
          onChange={choosePage}
        />
      )}
      {isPersonal && (
        <Field label="For the shopper" hint="A customer’s id. Leave it blank for a stranger.">
          <input autocomplete="off" value={userId} onInput={(event) => setUserId(event.currentTarget.value)} />
        </Field>
      )}
      {about !== 'nothing' && (
        <div class="stack close">
          <ItemPicker label="Try it with another item" onPick={pick} />
          {item && (
            <p class="muted fine">
              {about === 'cart' ? 'With a cart that holds' : 'On the page of'} <b>{nameOf(item)}</b>
            </p>
          )}
        </div>
      )}
      <div class="stack part">
        {definition.show === false && (
          <Notice tone="warning">
            This row is switched off, so shoppers do not see it. Switched on, it would hold:
          </Notice>
        )}
        {isRefused ? (
          <Empty>There is a preview once the conditions are mended.</Empty>
        ) : (
          <Loaded from={{ ...loading, busy }}>
            {({ row, draft, body }) =>
              row.rows.map((each) =>
                each.placement === body.placement ? (
                  <>
                    {each.title && <h3>{each.title}</h3>}
                    <Row row={row} draft={draft} />
                  </>
                ) : (
                  <OtherRow row={each} />
                ),
              )
            }
          </Loaded>
        )}
      </div>
    </>
  );
}

/** A row as a shopper would get it, and what each rule did to it. It follows the form as it is filled in. */
export function Preview({ children, ...props }: Props): VNode {
  const samples = useLoading(loadSamples);
  return (
    <Card title="Preview" note="It follows your changes. Shoppers see none of them until you save.">
      {children}
      <Loaded from={samples}>{(found) => <Trial {...props} samples={found} />}</Loaded>
    </Card>
  );
}
