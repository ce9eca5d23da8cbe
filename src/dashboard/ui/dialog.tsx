import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';

interface Props {
  title: string;
  onClose: () => void;
  /** Makes it a question. Without it, the only button closes. */
  confirm?: { label: string; danger?: boolean; run: () => void };
  children: ComponentChildren;
}

/** Open for as long as it is drawn. The browser holds the focus inside, and gives it back afterwards. */
export function Dialog({ title, onClose, confirm, children }: Props): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const close = (): void => dialog.current?.close();
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <div class="stack">
        <h2 id={id}>{title}</h2>
        {children}
        <div class="row end">
          <button type="button" class="button" onClick={close}>
            {confirm ? 'Cancel' : 'Close'}
          </button>
          {confirm && (
            <button
              type="button"
              class={`button ${confirm.danger ? 'danger' : 'primary'}`}
              onClick={() => {
                close();
                confirm.run();
              }}
            >
              {confirm.label}
            </button>
          )}
        </div>
      </div>
    </dialog>
  );
}
