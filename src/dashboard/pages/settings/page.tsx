import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap } from '../../../client/index.js';
import { counted } from '../../format.js';
import { useAction, useLoading } from '../../requests.js';
import { useUnsaved } from '../../route.js';
import { api } from '../../session.js';
import { Dialog } from '../../ui/dialog.js';
import { submitting } from '../../ui/form.js';
import { Card, Page } from '../../ui/layout.js';
import { OtherFault, Refusals } from '../../ui/refusal.js';
import { Loaded, Notice } from '../../ui/states.js';
import { type Changes, SettingField, type Settings } from './fields.js';

const GROUPS: Partial<Record<string, string>> = {
  'The shop': 'Your shop',
  Lists: 'Rows',
  Server: 'Training and privacy',
};
const PLATFORMS = ['Shopify', 'WooCommerce'];

/** What a change would destroy. */
function lossesOf({ settings }: Settings, changes: Changes): string[] {
  const { keepViewsDays: days } = changes;
  const secrets = Object.keys(changes).filter((name) => settings[name].secret && settings[name].source === 'stored');
  return [
    typeof days === 'number' &&
      days < Number(settings.keepViewsDays.value ?? Infinity) &&
      `Views that are older than ${counted(days, 'day')} are deleted for good.`,
    secrets.length > 0 &&
      'A stored secret is replaced, and cannot be shown again. Your shop must then have the new one.',
  ].filter((loss) => loss !== false);
}

function Form({ first }: { first: Settings }): VNode {
  const [stored, setStored] = useState(first);
  // Only what was changed here is sent, so nothing that a colleague has saved meanwhile is written back.
  const [changes, setChanges] = useState<Changes>({});
  const [asking, ask] = useState(false);
  const action = useAction();
  const isChanged = Object.keys(changes).length > 0;
  useUnsaved(isChanged && 'the settings');
  const losses = lossesOf(stored, changes);
  const save = (): void =>
    action.run(async () => {
      setStored(await unwrap(api().PATCH('/v1/admin/settings', { body: changes })));
      setChanges({});
    });
  const fieldsOf = (names: string[]): VNode[] =>
    names.map((name) => <SettingField key={name} name={name} of={stored} changes={changes} onChange={setChanges} />);
  const namesIn = (group: string): string[] =>
    stored.storable.flatMap((each) => (each.group === group && each.name !== 'shopperSecret' ? each.name : []));
  const groups = [...new Set([...Object.keys(GROUPS), ...stored.storable.map(({ group }) => group)])];

  return (
    <form class="stack narrow" onSubmit={submitting(() => isChanged && (losses.length > 0 ? ask(true) : save()))}>
      <Refusals error={action.error}>
        {groups
          .filter((group) => !PLATFORMS.includes(group))
          .map((group) => (
            <Card title={GROUPS[group] ?? group}>{fieldsOf(namesIn(group))}</Card>
          ))}
        <details class="card" open={action.error ? true : undefined}>
          <summary>Credentials, which the Connection page fills in for you</summary>
          <div class="stack">
            {fieldsOf(['shopperSecret'])}
            {PLATFORMS.map((platform) => (
              <>
                <h2>{platform}</h2>
                {fieldsOf(namesIn(platform))}
              </>
            ))}
          </div>
        </details>
        <OtherFault />
      </Refusals>
      {stored !== first && !isChanged && <Notice tone="good">Saved. It counts from now on.</Notice>}
      <div>
        <button class="button primary" aria-disabled={action.busy || !isChanged}>
          Save settings
        </button>
      </div>
      {asking && (
        <Dialog
          title="Save these settings?"
          confirm={{ label: 'Save', danger: true, run: save }}
          onClose={() => ask(false)}
        >
          {losses.map((loss) => (
            <p>{loss}</p>
          ))}
        </Dialog>
      )}
    </form>
  );
}

export function SettingsPage(): VNode {
  const loading = useLoading((signal) => unwrap(api().GET('/v1/admin/settings', { signal })));
  return (
    <Page title="Settings" note="A change counts at once.">
      <Loaded from={loading}>{(found) => <Form first={found} />}</Loaded>
    </Page>
  );
}
