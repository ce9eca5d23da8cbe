import type { VNode } from 'preact';
import { linkTo } from '../../route.js';
import { Card } from '../../ui/layout.js';
import { Steps } from '../../ui/steps.js';

const STEPS = [
  ['import', 'Import your data', 'Reviews, orders or a catalogue, as your shop exports them.'],
  ['models', 'Train a model', 'It finds its own settings. Until then, lists show best sellers.'],
  ['playground', 'Try the lists', 'See what a customer would see, and copy the request into your storefront.'],
];

export function FirstSteps({ hasData }: { hasData: boolean }): VNode {
  return (
    <Card
      title="Get started"
      note="Connect WooCommerce or Shopify, and the rest is done for you. Or take these three steps."
      actions={
        <a class="button primary" href={linkTo('connection')}>
          Connect your shop
        </a>
      }
    >
      <Steps
        current={hasData ? 1 : 0}
        of={STEPS.map(([page, title, text]) => [<a href={linkTo(page)}>{title}</a>, <p class="muted">{text}</p>])}
      />
    </Card>
  );
}
