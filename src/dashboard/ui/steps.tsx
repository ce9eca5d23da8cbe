import type { ComponentChildren, VNode } from 'preact';
import { Icon } from './icon.js';

/** The steps before `current` are done. Without it, all are still to do. */
export function Steps({
  current,
  of,
}: {
  current?: number;
  of: [title: ComponentChildren, body: ComponentChildren][];
}): VNode {
  return (
    <ol class="steps">
      {of.map(([title, body], step) => (
        <li aria-current={step === current ? 'step' : undefined}>
          <span class="mark">{step < (current ?? 0) ? <Icon name="check" /> : step + 1}</span>
          <div class="stack close">
            <b>
              {title}
              {step < (current ?? 0) && <span class="unseen"> (done)</span>}
            </b>
            {body}
          </div>
        </li>
      ))}
    </ol>
  );
}
