import type { VNode } from 'preact';
import { unwrap, type Schemas } from '../../../client/index.js';
import { useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api, isOwner } from '../../session.js';
import { Icon } from '../../ui/icon.js';
import { ItemRow } from '../../ui/item-row.js';
import { Card, Page } from '../../ui/layout.js';
import { Badge, Loaded, Notice } from '../../ui/states.js';

type Finding = Schemas['Finding'];

const IMPORT = ['Import a file', linkTo('import')];
const MODELS = ['Go to Models', linkTo('models')];
const CONNECTION = ['Go to Connection', linkTo('connection')];
const SETTINGS = ['Go to Settings', linkTo('settings')];
const seeAll = (state: string): string[] => ['See them all', linkTo('catalogue', { state })];

/** Where each remedy is carried out. */
const WAYS: Partial<Record<Finding['check'], string[][]>> = {
  events: [CONNECTION, IMPORT],
  sync: [CONNECTION],
  webhooks: [CONNECTION],
  'other-sites': [SETTINGS],
  'private-attributes': [SETTINGS],
  'unknown-items': [seeAll('unknown'), IMPORT],
  pictures: [seeAll('without-picture'), IMPORT],
  urls: [seeAll('without-url'), IMPORT],
  model: [MODELS],
  training: [MODELS],
};

/** The server puts the names of settings in backticks. */
function Prose({ text = '' }: { text?: string }): VNode {
  return <>{text.split('`').map((part, at) => (at % 2 === 1 ? <code>{part}</code> : part))}</>;
}

function FindingCard({ finding: { check, status, title, detail, remedy, items } }: { finding: Finding }): VNode {
  return (
    <Card title={title} actions={<Badge status={status} />}>
      <p class="prose">
        <Prose text={detail} />
      </p>
      {items.length > 0 && (
        <ul class="items across">
          {items.map((item) => (
            <ItemRow key={item.itemId} item={item} href={linkTo('catalogue', { search: item.itemId })} />
          ))}
        </ul>
      )}
      <div class="stack part">
        <p class="prose">
          <b>What to do.</b> <Prose text={remedy} />
        </p>
        {isOwner() && WAYS[check] && (
          <div class="row wrap">
            {WAYS[check].map(([label, href]) => (
              <a class="button small" href={href}>
                {label}
              </a>
            ))}
          </div>
        )}
      </div>
    </Card>
  );
}

export function HealthPage(): VNode {
  const loading = useLoading(
    (signal) => unwrap(api().GET('/v1/admin/health', { signal })),
    [],
    () => 60_000,
  );
  return (
    <Page title="Health" note="What keeps your recommendations from doing their best, and what to do about it.">
      <Loaded from={loading}>
        {({ findings }) => {
          const passed = findings.filter(({ status }) => status === 'ok');
          return (
            <>
              {passed.length === findings.length && <Notice tone="good">Nothing needs your attention.</Notice>}
              {findings.map(
                (finding) => finding.status !== 'ok' && <FindingCard key={finding.check} finding={finding} />,
              )}
              {passed.length > 0 && (
                <Card title="In good order">
                  <ul class="passed">
                    {passed.map(({ title }) => (
                      <li class="row">
                        <Icon name="check" /> {title}
                      </li>
                    ))}
                  </ul>
                </Card>
              )}
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
