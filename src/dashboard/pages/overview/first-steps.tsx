import type { VNode } from 'preact';
import { linkTo } from '../../route.js';
import { Icon } from '../../ui/icon.js';
import { Card } from '../../ui/layout.js';

const STEPS = [
  ['import', 'Import your data', 'Reviews, orders or a catalogue, as your shop exports them.'],
  ['models', 'Train a model', 'It finds its own settings. Until then, lists show best sellers.'],
  ['playground', 'Try the lists', 'See what a customer would see, and copy the request into your storefront.'],
];

export function FirstSteps({ hasData }: { hasData: boolean }): VNode {
  const next = hasData ? 1 : 0;
  return (
    <Card title="Get started" note="Three steps to your first recommendations.">
      <ol class="steps">
        {STEPS.map(([page, title, text], step) => (
          <li aria-current={step === next ? 'step' : undefined}>
            <span class="mark">{step < next ? <Icon name="check" /> : step + 1}</span>
            <div>
              <a href={linkTo(page)}>{title}</a>
              {step < next && <span class="unseen"> (done)</span>}
              <p class="muted">{text}</p>
            </div>
          </li>
        ))}
      </ol>
    </Card>
  );
}
