import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { count } from '../../format.js';
import { useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api } from '../../session.js';
import { Card, Page } from '../../ui/layout.js';
import { Empty, Loaded, Waiting } from '../../ui/states.js';
import { MARKS, OTHER_MARK, type Layer, type Point } from './drawing.js';
import { Scatter } from './scatter.js';

const MOST_LISTED = 40;

type Group = Omit<Layer, 'faded'> & { name: string | null };

/** By category, the largest first, and those without one last. */
function groupsOf(points: Point[]): Group[] {
  const groups = new Map<string | null, Point[]>();
  for (const point of points) {
    const group = groups.get(point.category) ?? [];
    groups.set(point.category, group);
    group.push(point);
  }
  return [...groups]
    .sort(([a, ofA], [b, ofB]) => Number(a === null) - Number(b === null) || ofB.length - ofA.length)
    .map(([name, own], place) => ({ name, points: own, mark: (name !== null && MARKS.at(place)) || OTHER_MARK }));
}

function ItemMap({ items, fittedItems, modelVersion }: Schemas['ItemMap']): VNode {
  const groups = useMemo(() => groupsOf(items), [items]);
  const [chosen, choose] = useState<Group>();
  const layers = groups.map((group) => ({
    points: group.points,
    mark: group === chosen && group.mark === OTHER_MARK ? { ...MARKS[0], colour: 'text' } : group.mark,
    faded: chosen !== undefined && group !== chosen,
  }));
  const which =
    items.length < fittedItems
      ? `The ${count(items.length)} best sellers of ${count(fittedItems)}`
      : `All ${count(items.length)}`;
  return (
    <div class="grid map">
      <Card
        title="Items"
        note={`${which} items in version ${modelVersion}. Scroll to zoom, drag to move, click for similar items.`}
      >
        <Scatter layers={layers} />
        <p class="muted fine">UMAP of the item factors. The axes have no unit: only nearness means anything.</p>
      </Card>
      <Card title="Categories" note="Choose one to see it alone.">
        <ul class="categories">
          {groups.slice(0, MOST_LISTED).map((group) => (
            <li>
              <button
                type="button"
                aria-pressed={group === chosen}
                onClick={() => choose(group === chosen ? undefined : group)}
              >
                <svg viewBox="-1.4 -1.4 2.8 2.8" aria-hidden="true">
                  <path d={group.mark.shape} style={{ fill: `var(--${group.mark.colour})` }} />
                </svg>
                <span title={group.name ?? undefined}>{group.name ?? 'No category'}</span>
                <span class="muted">{count(group.points.length)}</span>
              </button>
            </li>
          ))}
        </ul>
      </Card>
    </div>
  );
}

export function MapPage(): VNode {
  const loading = useLoading(
    (signal) => unwrap(api().GET('/v1/admin/map', { signal })),
    [],
    ({ status }) => (status === 'ready' ? null : status === 'computing' ? 500 : 5000),
  );
  return (
    <Page title="Map" note="Items that the same people choose lie close together.">
      <Loaded from={loading}>
        {(map) => {
          if (map.items.length > 0) return <ItemMap {...map} />;
          return (
            <div class="card">
              {map.status === 'computing' ? (
                <Waiting>
                  Laying out version {map.modelVersion}. This takes some seconds, once for each version.
                </Waiting>
              ) : (
                <Empty icon="map" title="There is nothing to draw yet">
                  The map shows what a model has learned. <a href={linkTo('models')}>Train one</a> on your data first.
                </Empty>
              )}
            </div>
          );
        }}
      </Loaded>
    </Page>
  );
}
