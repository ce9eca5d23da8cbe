import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { counted } from '../../format.js';
import { useAction } from '../../requests.js';
import { api } from '../../session.js';
import { Dialog } from '../../ui/dialog.js';
import { Fault, Notice } from '../../ui/states.js';

type Last = NonNullable<Schemas['ImportList']['last']>;

export function Undo({ last, onUndone }: { last: Last; onUndone: () => void }): VNode {
  const [isAsking, setAsking] = useState(false);
  const [removed, setRemoved] = useState<Schemas['UndoneImport']>();
  const action = useAction(onUndone);
  const names = last.files.join(', ');
  const run = (): void =>
    action.run(async () =>
      setRemoved(await unwrap(api().POST('/v1/admin/imports/undo', { params: { query: { id: last.id } } }))),
    );
  return (
    <div class="card stack">
      <div class="row wrap">
        <span>
          The last import{last.undone ? ' was undone' : ''}: {names}
        </span>
        {!last.undone && (
          <button type="button" class="button" disabled={action.busy} onClick={() => setAsking(true)}>
            Undo this import
          </button>
        )}
      </div>
      <Fault error={action.error} />
      {removed && (
        <p role="status">
          Removed {counted(removed.orders, 'order')}, {counted(removed.events, 'event')} and{' '}
          {counted(removed.reviews, 'review')}.
        </p>
      )}
      {removed?.warnings.map((warning) => (
        <Notice tone="warning">{warning}</Notice>
      ))}
      {isAsking && (
        <Dialog
          title={`Undo the import of ${names}?`}
          onClose={() => setAsking(false)}
          confirm={{ label: 'Undo it', danger: true, run }}
        >
          <p>
            This removes the orders, events and reviews that it added. Its products stay, and what it overwrote does not
            come back.
          </p>
        </Dialog>
      )}
    </div>
  );
}
