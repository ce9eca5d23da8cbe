import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { explain, lateFault, useAction } from '../requests.js';
import { leaveFor, linkTo, useUnsaved } from '../route.js';
import { Dialog } from '../ui/dialog.js';
import { submitting } from '../ui/form.js';
import { Card } from '../ui/layout.js';
import { OtherFault, Refusals } from '../ui/refusal.js';

interface Props {
  what: 'placement' | 'rule' | 'experiment';
  verb?: string;
  /** Why it cannot be saved yet. */
  lack?: string;
  /** What the form holds. Once that has changed, leaving takes a question. */
  draft: unknown;
  save: () => Promise<unknown>;
  /** For one that is stored. `loss` says what deleting it will do. */
  removal?: { name: string; loss: ComponentChildren; run: () => Promise<unknown> };
  preview: ComponentChildren;
  children: ComponentChildren;
}

/** A form beside its preview. Saving, deleting and cancelling all lead back to the list. */
export function Editor({ what, verb = 'Save', lack, draft, save, removal, preview, children }: Props): VNode {
  const [asking, ask] = useState(false);
  const action = useAction();
  const list = linkTo(`${what}s`);
  const [first] = useState(JSON.stringify(draft));
  useUnsaved(!action.busy && JSON.stringify(draft) !== first && `this ${what}`);
  const isShown = useRef(true);
  useEffect(() => () => void (isShown.current = false), []);
  // Whoever has gone on to another page during a slow save stays there, and hears only of a failure.
  const run = (work: () => Promise<unknown>): void =>
    action.run(() =>
      work().then(
        () => isShown.current && leaveFor(list),
        (error: Error) => {
          if (!isShown.current) lateFault.set(`The ${what} was not saved. ${explain(error)}`);
          throw error;
        },
      ),
    );
  return (
    <div class="grid editor">
      <Card title={removal ? `Edit “${removal.name}”` : `New ${what}`}>
        <form class="stack" onSubmit={submitting(() => lack ?? run(save))}>
          <Refusals error={action.error}>
            {children}
            <OtherFault />
          </Refusals>
          <div class="row wrap part">
            <button class="button primary" aria-disabled={action.busy || lack !== undefined}>
              {verb} {what}
            </button>
            <a class="button" href={list}>
              Cancel
            </a>
            {lack && <span class="muted fine">{lack}</span>}
            {removal && (
              <button type="button" class="button last" onClick={() => ask(true)}>
                Delete
              </button>
            )}
          </div>
        </form>
      </Card>
      {preview}
      {asking && removal && (
        <Dialog
          title={`Delete “${removal.name}”?`}
          confirm={{ label: `Delete ${what}`, danger: true, run: () => run(removal.run) }}
          onClose={() => ask(false)}
        >
          {removal.loss}
        </Dialog>
      )}
    </div>
  );
}
