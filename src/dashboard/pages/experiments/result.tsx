import type { VNode } from 'preact';
import type { Schemas } from '../../../client/index.js';
import { Intervals } from '../../charts/intervals.js';
import { change, count, counted, money, percent } from '../../format.js';
import { keysOf } from '../../steering/definitions.js';
import { Notice } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { GOALS } from './goals.js';
import { variantInWords } from './variants.js';

type Result = Schemas['ExperimentResult'];

const DAY_MS = 86_400_000;

const shoppersIn = ({ variants }: Result): number => variants.reduce((sum, { shoppers }) => sum + shoppers, 0);

/** Returning shoppers are not new ones, so the pace falls and this is the least. A pace needs a day to show. */
function timeNeeded(result: Result, shoppers: number): string {
  const days = (Date.now() - Date.parse(result.startedAt)) / DAY_MS;
  if (days < 1) return '';
  return ` At the pace so far, that is ${counted(Math.ceil((days * shoppers) / shoppersIn(result)), 'day')} or more.`;
}

function verdictOf(result: Result): [headline: string, rest: string] {
  const { goal, winner, variants, status, shoppersNeeded, splitMismatch } = result;
  if (winner === variants[0].name)
    return [`“${winner}” wins.`, `${GOALS[goal].wins} than with what was tried against it.`];
  if (winner !== null) return [`“${winner}” wins.`, `${GOALS[goal].wins} than with “${variants[0].name}”.`];
  if (splitMismatch) return ['No verdict can be given.', ''];
  if (status === 'stopped' && shoppersIn(result) === 0)
    return ['It ended before any shopper had seen it.', 'So it shows nothing.'];
  if (status === 'stopped')
    return [
      'It ended without a verdict.',
      'There may be a difference, but these shoppers were too few to tell it from chance.',
    ];
  if (shoppersIn(result) === 0)
    return [
      'Waiting for shoppers.',
      'They join when your storefront asks for this placement for a customer or a visitor.',
    ];
  if (shoppersNeeded === null)
    return ['No verdict yet.', 'It takes some more of them to tell how long this will take.'];
  return [
    'No verdict yet.',
    `It is likely to need about ${counted(shoppersNeeded, 'more shopper')}.${timeNeeded(result, shoppersNeeded)}`,
  ];
}

export function ExperimentResult({ result }: { result: Result }): VNode {
  const { goal, variants, warnings, currency, cap, winner, splitMismatch } = result;
  const [headline, rest] = verdictOf(result);
  const intervals = variants.flatMap(({ name, lift }) => (lift && !splitMismatch ? { label: name, ...lift } : []));
  const weights = variants.reduce((sum, { weight }) => sum + weight, 0);
  return (
    <>
      <Notice tone={winner === null ? 'plain' : 'good'}>
        <span>
          <b>{headline}</b> {rest}
        </span>
      </Notice>
      {warnings.map((warning) => (
        <Notice tone="warning">{warning}</Notice>
      ))}
      {intervals.length > 0 && (
        <div class="stack close">
          <h3>
            {GOALS[goal].measure}, against “{variants[0].name}”
          </h3>
          <Intervals intervals={intervals} baseline="No difference" />
          <p class="muted fine prose">
            The dot is the best guess, and the bar is where the truth lies with 95% confidence, however often you look.
            There is a verdict once a bar is clear of the middle.
            {cap !== null &&
              goal === 'revenue' &&
              ` No shopper counts for more than ${money(cap, currency)} here, so that one huge order cannot decide it.`}
          </p>
          {keysOf(GOALS).map((other) => {
            const lifts = variants.flatMap(({ name, lifts: { [other]: lift } }) =>
              lift ? `“${name}” ${change(lift.estimate)} (${change(lift.low)} to ${change(lift.high)})` : [],
            );
            return (
              other !== goal &&
              lifts.length > 0 && (
                <p class="muted fine">
                  {GOALS[other].measure}: {lifts.join('; ')}.
                </p>
              )
            );
          })}
        </div>
      )}
      <Table
        label={`Variants of ${result.name}`}
        rows={variants}
        columns={[
          {
            name: 'Variant',
            kind: 'prose',
            cell: (variant) => (
              <>
                <b>{variant.name}</b> <p class="muted fine">{variantInWords(variant)}</p>
              </>
            ),
          },
          {
            name: 'Per shopper',
            kind: 'number',
            cell: ({ revenue, shoppers }) => (shoppers > 0 ? money(revenue / shoppers, currency) : '–'),
          },
          { name: 'Shoppers', kind: 'number', cell: ({ shoppers }) => count(shoppers) },
          { name: 'Revenue', kind: 'number', cell: ({ revenue }) => money(revenue, currency) },
          { name: 'Orders', kind: 'number', cell: ({ orders }) => count(orders) },
          { name: 'Ordered', kind: 'number', cell: ({ buyers, shoppers }) => percent(buyers, shoppers) },
          { name: 'With a cart', kind: 'number', cell: ({ carts, shoppers }) => percent(carts, shoppers) },
          { name: 'Split', kind: 'number', cell: ({ shoppers }) => percent(shoppers, shoppersIn(result)) },
          { name: 'Planned', kind: 'number', cell: ({ weight }) => percent(weight, weights) },
        ]}
      />
    </>
  );
}
