import type { VNode } from 'preact';
import { unwrap, type Schemas } from '../../../client/index.js';
import { useAction } from '../../requests.js';
import { api } from '../../session.js';
import { Field, submitting } from '../../ui/form.js';
import { Card } from '../../ui/layout.js';
import { Fault, Notice, Progress, When } from '../../ui/states.js';
import { phaseName } from './phases.js';

const SETTINGS = [
  { name: 'rank', label: 'Rank', min: 1, step: 1 },
  { name: 'regularization', label: 'Regularization', min: 0, step: 'any' },
  { name: 'alpha', label: 'Alpha', min: 0, step: 'any' },
  { name: 'minUserCount', label: 'Minimum per user', min: 1, step: 1 },
  { name: 'minItemCount', label: 'Minimum per item', min: 1, step: 1 },
];

function Settings(): VNode {
  return (
    <details>
      <summary>Settings for this run</summary>
      <div class="fields">
        {SETTINGS.map(({ label, ...input }) => (
          <Field label={label}>
            <input type="number" placeholder="Automatic" {...input} />
          </Field>
        ))}
      </div>
      <label class="row">
        <input type="checkbox" name="retune" /> Search for the best settings again
      </label>
    </details>
  );
}

interface Props {
  lastRun?: Schemas['Training'];
  nextAt: string | null;
  onChange: () => void;
}

export function TrainCard({ lastRun, nextAt, onChange }: Props): VNode {
  const action = useAction(onChange);
  const running = lastRun?.status === 'running' ? lastRun : undefined;
  const train = submitting(({ number, text }) => {
    const numbers = Object.fromEntries(SETTINGS.map(({ name }) => [name, number(name)]));
    const body = { ...numbers, retune: text('retune') ? true : undefined };
    action.run(() => unwrap(api().POST('/v1/admin/trainings', { body })));
  });
  const cancel = (id: number): void =>
    action.run(() => unwrap(api().DELETE('/v1/admin/trainings/{id}', { params: { path: { id } } })));
  const schedule = nextAt ? (
    <>
      The next scheduled run is <When time={nextAt} />.
    </>
  ) : (
    'No run is scheduled on this server.'
  );

  return (
    <form onSubmit={train}>
      <Card
        title="Training"
        note={running ? 'Lists are served as usual meanwhile.' : schedule}
        actions={
          running ? (
            <button type="button" class="button" aria-disabled={action.busy} onClick={() => cancel(running.id)}>
              Cancel run
            </button>
          ) : (
            <button type="submit" class="button primary" aria-disabled={action.busy}>
              Train now
            </button>
          )
        }
      >
        <Fault error={action.error} />
        {(lastRun?.status === 'failed' || lastRun?.status === 'rejected') && (
          <Notice tone="warning">
            The last run {lastRun.status === 'failed' ? 'failed' : 'was rejected'}. {lastRun.reason}
          </Notice>
        )}
        {running ? (
          <Progress label={phaseName(running.phase ?? 'starting')} fraction={running.progress} />
        ) : (
          <Settings />
        )}
      </Card>
    </form>
  );
}
