/** What an experiment shows, and how long a new one would take. */
import { type Goal, GOALS } from '../domain.js';
import { type Variant, weightOf } from '../lists/experiments/experiment.js';
import { judge, type Lift, shoppersToFind, type Verdict } from '../lists/experiments/verdict.js';
import type { StoredExperiment } from '../store/merchandising/experiments.js';
import { type Conduct, type Outcomes, readOutcomes } from '../store/merchandising/exposures.js';
import { readTraffic } from '../store/merchandising/traffic.js';
import type { Service } from './service.js';

type WeighedVariant = Variant & { weight: number };

interface Described extends Omit<StoredExperiment<WeighedVariant>, 'id' | 'salt'> {
  status: 'running' | 'stopped';
}

interface VariantResult extends WeighedVariant, Omit<Outcomes['variants'][number], 'variant' | 'spends'> {
  lift: Lift | null;
  lifts: Record<Goal, Lift | null>;
}

interface Result extends Described, Omit<Verdict, 'lifts' | 'winner'>, Pick<Outcomes, 'currency' | 'mixedShoppers'> {
  winner: string | null;
  warnings: string[];
  variants: VariantResult[];
}

interface Forecast {
  shoppersPerWeek: number;
  estimates: { goal: Goal; lift: number; shoppers: number | null; weeks: number | null }[];
}

const UNSEEN = { shoppers: 0, buyers: 0, carts: 0, orders: 0, revenue: 0, spends: [] };
const FORESEEN_LIFTS = [0.1, 0.3];
/** With fewer who have reached a goal, their share says too little. */
const FEWEST_TO_FORESEE = 5;

/** What each shopper who reached the goal counts for. */
function valuesOf({ spends, buyers, carts }: Conduct, goal: Goal): number[] {
  return goal === 'revenue' ? spends : new Array<number>(goal === 'orders' ? buyers : carts).fill(1);
}

export function described({ id, salt, variants, ...rest }: StoredExperiment<Variant>): Described {
  const status = rest.stoppedAt === null ? 'running' : 'stopped';
  return { ...rest, status, variants: variants.map((variant) => ({ ...variant, weight: weightOf(variant) })) };
}

function warningsOf(goal: Goal, outcomes: Outcomes, { splitMismatch, cap }: Verdict): string[] {
  const { surplusShoppers, mixedShoppers, otherOrders, currency, variants } = outcomes;
  const hasOrders = variants.some(({ orders }) => orders > 0);
  return [
    splitMismatch &&
      'The shoppers are not split as the weights say, so the lifts cannot be trusted. Look for a cache that keeps one ' +
        "shopper's page for others, or for ids that change, and then start a new experiment.",
    surplusShoppers > 0 &&
      `${surplusShoppers} visitors are left out, because they came from an address that sent many visitors and few buyers.`,
    mixedShoppers > 0 &&
      `Shoppers who saw more than one variant, as on two devices: ${mixedShoppers}. Each counts for one of them, which makes a difference look smaller.`,
    otherOrders > 0 && `Orders in other currencies than ${currency ?? ''} are left out: ${otherOrders}.`,
    goal === 'revenue' &&
      cap === null &&
      hasOrders &&
      'The purchases have no prices, so there is no revenue to compare. Send a price with each.',
    goal === 'carts' &&
      cap === null &&
      hasOrders &&
      'Orders arrive, but no additions to the cart, so there is nothing to compare. Have the storefront send them.',
  ].filter((warning) => warning !== false);
}

export async function resultOf(service: Service, experiment: StoredExperiment<Variant>): Promise<Result> {
  await service.exposures.flush();
  const outcomes = await readOutcomes(service.longWork, experiment.id);
  const definition = described(experiment);
  const arms = definition.variants.map((given, at) => {
    const { variant, ...seen } = outcomes.variants.find((each) => each.variant === at) ?? { ...UNSEEN, variant: at };
    return { ...given, ...seen };
  });
  const judged = (goal: Goal): Verdict => judge(arms.map((arm) => ({ ...arm, spends: valuesOf(arm, goal) })));
  const verdicts = { revenue: judged('revenue'), orders: judged('orders'), carts: judged('carts') };
  const verdict = verdicts[experiment.goal];
  return {
    ...definition,
    winner: verdict.winner === null ? null : arms[verdict.winner].name,
    splitMismatch: verdict.splitMismatch,
    shoppersNeeded: verdict.shoppersNeeded,
    mixedShoppers: outcomes.mixedShoppers,
    currency: outcomes.currency,
    cap: verdicts.revenue.cap,
    warnings: warningsOf(experiment.goal, outcomes, verdict),
    variants: arms.map(({ spends, ...arm }, at) => ({
      ...arm,
      lift: verdict.lifts[at],
      lifts: {
        revenue: verdicts.revenue.lifts[at],
        orders: verdicts.orders.lifts[at],
        carts: verdicts.carts.lifts[at],
      },
    })),
  };
}

/** `share` is the part of the shoppers who get one of two variants. */
export async function forecastOf(service: Service, share: number): Promise<Forecast> {
  service.requireDatabase();
  const traffic = await readTraffic(service.longWork);
  const shoppersPerWeek = Math.round((7 * traffic.shoppers) / traffic.days);
  const estimates = GOALS.flatMap((goal) => {
    const spends = valuesOf(traffic, goal);
    return FORESEEN_LIFTS.map((lift) => {
      const isKnown = spends.length >= FEWEST_TO_FORESEE;
      const shoppers = isKnown ? shoppersToFind({ shoppers: traffic.shoppers, spends }, lift, share) : null;
      return { goal, lift, shoppers, weeks: shoppers && Math.ceil(shoppers / shoppersPerWeek) };
    });
  });
  return { shoppersPerWeek, estimates };
}
