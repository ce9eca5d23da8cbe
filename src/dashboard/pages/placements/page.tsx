import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap } from '../../../client/index.js';
import { counted } from '../../format.js';
import { useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api } from '../../session.js';
import { filterInWords } from '../../steering/conditions.js';
import {
  deleteDefinition,
  LISTS,
  loadDefinitions,
  ROW_LENGTH,
  savePlacement,
  saveRule,
  type Definitions,
  type Placement,
  type Rule,
} from '../../steering/definitions.js';
import { Editor } from '../../steering/editor.js';
import { Embed } from '../../steering/embed.js';
import { PlacementFields } from '../../steering/placement-fields.js';
import { Preview } from '../../steering/preview.js';
import { NameField, Tick } from '../../ui/form.js';
import { Page } from '../../ui/layout.js';
import { Badge, Empty, Loaded, Notice } from '../../ui/states.js';

/** Deletes the placement, and takes it out of the rules that name it. A rule that names no other goes with it. */
async function remove(placement: Placement, naming: Rule[]): Promise<void> {
  await deleteDefinition('placements', placement);
  for (const rule of naming) {
    const placements = rule.when?.placements?.filter((name) => name !== placement.name) ?? [];
    await (placements.length > 0
      ? saveRule({ ...rule, when: { ...rule.when, placements } }, rule)
      : deleteDefinition('rules', rule));
  }
}

function Loss({ naming }: { naming: Rule[] }): VNode {
  return (
    <>
      <p>Take it out of your storefront first: a page that still asks for it gets none of its rows.</p>
      {naming.map(({ name, when }) => (
        <p>
          The rule <b>“{name}”</b>{' '}
          {when?.placements?.length === 1 ? 'holds only here, and is deleted too.' : 'goes on in its other placements.'}
        </p>
      ))}
    </>
  );
}

function RunningExperiment({ placement }: { placement: string }): VNode | null {
  const { data } = useLoading((signal) => unwrap(api().GET('/v1/admin/experiments', { signal })));
  const running = data?.experiments.find((one) => one.placement === placement && one.status === 'running');
  if (!running) return null;
  return (
    <Notice tone="warning">
      The experiment “{running.name}” is running here. A change now alters what it compares.
    </Notice>
  );
}

function PlacementEditor({ stored, placements, rules }: Definitions & { stored?: Placement }): VNode {
  const [placement, setPlacement] = useState<Placement>(stored ?? { name: '', list: 'similar' });
  const name = stored?.name ?? placement.name.trim();
  const naming = rules.filter(({ when }) => when?.placements?.includes(name));
  return (
    <Editor
      what="placement"
      draft={placement}
      save={() => savePlacement({ ...placement, name }, stored)}
      removal={stored && { name, loss: <Loss naming={naming} />, run: () => remove(stored, naming) }}
      preview={<Preview placement={{ ...placement, name: name || 'new placement' }} />}
    >
      {!stored && (
        <NameField
          label="Name"
          hint="Your storefront asks for the row by this name, such as home-top."
          taken={placements.map((other) => other.name)}
          value={placement.name}
          onChange={(typed) => setPlacement({ ...placement, name: typed })}
        />
      )}
      {stored && <RunningExperiment placement={name} />}
      <Tick
        label="Show this row to shoppers"
        value={placement.show ?? true}
        onChange={(show) => setPlacement({ ...placement, show })}
      />
      <PlacementFields value={placement} onChange={setPlacement} />
      {stored && (
        <details>
          <summary>Put it in your storefront</summary>
          <Embed placement={stored} />
        </details>
      )}
    </Editor>
  );
}

function PlacementList({ placements, rules }: Definitions): VNode {
  if (placements.length === 0) return <Empty icon="placements">The shop has no placements.</Empty>;
  return (
    <ul class="grid thirds summaries">
      {placements.map(({ name, title, list, limit = ROW_LENGTH, filter, show }) => {
        const own = rules.filter(({ when }) => when?.placements?.includes(name) ?? true).length;
        return (
          <li class="card" key={name}>
            <div class="row apart">
              <a href={linkTo('placements', { edit: name })}>{name}</a>
              {show === false && <Badge status="switched off" />}
            </div>
            <p>{title ? `“${title}”` : 'No heading'}</p>
            <p class="muted fine">
              {LISTS[list].label} · {counted(limit, 'item')}
              {own > 0 && ` · ${counted(own, 'rule')}`}
              {filter && ` · only if ${filterInWords(filter)}`}
            </p>
          </li>
        );
      })}
    </ul>
  );
}

export function PlacementsPage({ query }: { query: URLSearchParams }): VNode {
  const isListing = !query.has('edit') && !query.has('new');
  const loading = useLoading(loadDefinitions, [isListing]);
  return (
    <Page
      title="Placements"
      note="The rows of your shop’s pages. A change here shows there at once, with no new code."
      actions={
        isListing && (
          <a class="button primary" href={linkTo('placements', { new: '' })}>
            New placement
          </a>
        )
      }
    >
      <Loaded from={loading}>
        {(found) => {
          const stored = found.placements.find(({ name }) => name === query.get('edit'));
          if (!stored && !query.has('new')) return <PlacementList {...found} />;
          return <PlacementEditor key={JSON.stringify(stored)} stored={stored} {...found} />;
        }}
      </Loaded>
    </Page>
  );
}
