/** What an experiment can be judged on, and how long each goal would take in this shop. */
import type { VNode } from 'preact';
import { unwrap, type Schemas } from '../../../client/index.js';
import { count, counted, percent } from '../../format.js';
import { useLoading } from '../../requests.js';
import { api } from '../../session.js';
import { keysOf } from '../../steering/definitions.js';
import { Options } from '../../ui/form.js';
import { Loaded, Notice } from '../../ui/states.js';

export type Goal = Schemas['Experiment']['goal'];

export const GOALS: Record<Goal, { label: string; measure: string; wins: string; meaning: string }> = {
  revenue: {
    label: 'Revenue',
    measure: 'Revenue per shopper',
    wins: 'It earns more per shopper',
    meaning: 'What matters most, and the slowest to show.',
  },
  orders: {
    label: 'Orders',
    measure: 'Shoppers who order',
    wins: 'More of its shoppers order',
    meaning: 'The share of shoppers who order.',
  },
  carts: {
    label: 'Carts',
    measure: 'Shoppers with a cart',
    wins: 'More of its shoppers fill a cart',
    meaning: 'The share who put something in the cart. The quickest.',
  },
};

const LONGEST_WEEKS = 26;

const inWords = (weeks: number): string => (weeks > 104 ? 'over two years' : `about ${counted(weeks, 'week')}`);

function Forecast({
  goal,
  of: { shoppersPerWeek, estimates },
}: {
  goal: Goal;
  of: Schemas['ExperimentForecast'];
}): VNode {
  const own = estimates
    .flatMap(({ weeks, ...rest }) => (rest.goal === goal && weeks !== null ? { ...rest, weeks } : []))
    .reverse();
  if (own.length === 0) {
    return (
      <Notice tone="plain">
        Too few of your shoppers’ views, carts and orders have arrived lately to say how long this will take.
      </Notice>
    );
  }
  return (
    <Notice tone={own[0].weeks > LONGEST_WEEKS ? 'warning' : 'plain'}>
      With your {count(shoppersPerWeek)} shoppers a week,{' '}
      {own.map(({ lift, weeks }) => `a difference of ${percent(lift)} takes ${inWords(weeks)}`).join(', and ')} to show.
      It takes longer if not all of them see this row.
    </Notice>
  );
}

/** `share` is the part of the shoppers who get one of the two variants. */
export function GoalField({
  value,
  share,
  onChange,
}: {
  value: Goal;
  share: number;
  onChange: (goal: Goal) => void;
}): VNode {
  const loading = useLoading(
    (signal) => unwrap(api().GET('/v1/admin/experiment-forecast', { params: { query: { share } }, signal })),
    [share],
  );
  return (
    <div class="stack part">
      <h3>Judge it on</h3>
      <Options
        label="Goal"
        options={keysOf(GOALS).map((goal) => [goal, GOALS[goal].label, GOALS[goal].meaning])}
        value={value}
        onChange={onChange}
      />
      <Loaded from={loading}>{(found) => <Forecast goal={value} of={found} />}</Loaded>
    </div>
  );
}
