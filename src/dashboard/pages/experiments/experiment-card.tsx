import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { period } from '../../format.js';
import { useAction, useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api } from '../../session.js';
import { Dialog } from '../../ui/dialog.js';
import { Options } from '../../ui/form.js';
import { Card } from '../../ui/layout.js';
import { Badge, Fault, Loaded } from '../../ui/states.js';
import { ExperimentResult } from './result.js';
import { variantInWords } from './variants.js';

type Result = Schemas['ExperimentResult'];

function StopDialog({
  result,
  onStop,
  onClose,
}: {
  result: Result;
  onStop: (adopt: string | null) => void;
  onClose: () => void;
}): VNode {
  const { status, variants, winner } = result;
  const [adopt, setAdopt] = useState(winner);
  const running = status === 'running';
  const options: [string | null, string, string][] = [
    ...variants.map((variant): [string, string, string] => [
      variant.name,
      `Adopt “${variant.name}”${variant.name === winner ? ', the winner' : ''}`,
      variantInWords(variant),
    ]),
    [null, 'Adopt none', 'The placement stays as it is.'],
  ];
  return (
    <Dialog
      title={running ? 'Stop this experiment?' : 'Adopt a variant?'}
      confirm={{ label: running ? 'Stop experiment' : 'Confirm', run: () => onStop(adopt) }}
      onClose={onClose}
    >
      <p>
        {running && 'It cannot be started again. '}
        {winner === null && 'It has no verdict, so a variant that is ahead may be so by chance. '}
        What should all shoppers get from now on?
      </p>
      <Options label="Variant to adopt" options={options} value={adopt} onChange={setAdopt} />
    </Dialog>
  );
}

function Outcome({
  experiment: { name, status, adopted },
  row,
  onChange,
}: {
  row?: Schemas['Placement'];
  experiment: Schemas['Experiment'];
  onChange: () => void;
}): VNode {
  const params = { path: { name } };
  const loading = useLoading(
    (signal) => unwrap(api().GET('/v1/admin/experiments/{name}', { params, signal })),
    [status],
    () => (status === 'running' ? 60_000 : null),
  );
  const [asked, ask] = useState<'stop' | 'delete' | null>(null);
  const action = useAction(onChange);
  const stop = (adopt: string | null): void =>
    action.run(() => unwrap(api().POST('/v1/admin/experiments/{name}/stop', { params, body: { adopt } })));
  const remove = (): void => action.run(() => unwrap(api().DELETE('/v1/admin/experiments/{name}', { params })));
  return (
    <Loaded from={loading}>
      {(result) => (
        <>
          <ExperimentResult result={result} />
          <Fault error={action.error} />
          <div class="row wrap">
            {/* A variant is only what differs, so a second one would not undo the first. */}
            {adopted === null && row && (
              <button
                type="button"
                class={`button ${status === 'running' && result.winner !== null ? 'primary' : ''}`}
                onClick={() => ask('stop')}
              >
                {status === 'running' ? 'Stop…' : 'Adopt a variant…'}
              </button>
            )}
            {status === 'stopped' && (
              <button type="button" class="button last" onClick={() => ask('delete')}>
                Delete
              </button>
            )}
          </div>
          {asked === 'stop' && <StopDialog result={result} onStop={stop} onClose={() => ask(null)} />}
          {asked === 'delete' && (
            <Dialog
              title={`Delete “${name}”?`}
              confirm={{ label: 'Delete experiment', danger: true, run: remove }}
              onClose={() => ask(null)}
            >
              <p>Its results go with it. The placement stays as it is.</p>
            </Dialog>
          )}
        </>
      )}
    </Loaded>
  );
}

/** A result takes a pass over its shoppers' orders, so a card that is not `open` asks for none. */
export function ExperimentCard(props: {
  experiment: Schemas['Experiment'];
  /** As it is now. Undefined where it has been deleted. */
  row?: Schemas['Placement'];
  open: boolean;
  onChange: () => void;
}): VNode {
  const { name, placement, status, startedAt, stoppedAt, adopted, generated } = props.experiment;
  const [open, setOpen] = useState(props.open);
  return (
    <Card
      title={name}
      note={
        <>
          On <a href={linkTo('placements', { edit: placement })}>{placement}</a>,{' '}
          {stoppedAt ? `from ${period(startedAt)} to ${period(stoppedAt)}` : `since ${period(startedAt)}`}.
          {adopted !== null && ` “${adopted}” was adopted.`}
          {!props.row
            ? ' That placement has been deleted.'
            : props.row.show === false &&
              status === 'stopped' &&
              ' The row is switched off now, so shoppers do not see it.'}
          {generated && <b> Generated data: its shoppers and orders are made up.</b>}
        </>
      }
      actions={<Badge status={status} />}
    >
      {open ? (
        <Outcome {...props} />
      ) : (
        <div>
          <button type="button" class="button small" onClick={() => setOpen(true)}>
            Show results
          </button>
        </div>
      )}
    </Card>
  );
}
