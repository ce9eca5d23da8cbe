/**
 * What an experiment shows, by intervals that hold however often they are looked at: the normal-mixture confidence
 * sequence of Robbins (1970), with estimated variances as in Waudby-Smith and others (2024, arXiv:2103.06476).
 */

export interface Arm {
  weight: number;
  shoppers: number;
  /** Of each shopper who bought. For a goal that is a share, 1 for each who reached it. */
  spends: number[];
}

/** Of the mean for a shopper, against the control: 0.1 is a tenth more. */
export interface Lift {
  estimate: number;
  low: number;
  high: number;
}

export interface Verdict {
  /** Null for the control, and while nobody has bought. */
  lifts: (Lift | null)[];
  /** An arm's place. */
  winner: number | null;
  /** The shoppers are not split as the weights say, so no lift can be trusted. */
  splitMismatch: boolean;
  /** Null once there is a winner, and while nobody has bought. */
  shoppersNeeded: number | null;
  /** The most that one shopper counts for in a lift. */
  cap: number | null;
}

/** The chance that an experiment ever names a wrong winner, and that it ever warns of a sound split. */
const ALPHA = 0.05;
const SPLIT_ALPHA = 0.001;
/** The mixtures' deviations, for the log of a lift and for a share. They decide only where an interval is tightest. */
const LIFT_MIXTURE = 0.25;
const SHARE_MIXTURE = 0.03;
/** The lift that `shoppersNeeded` expects until the data says otherwise. */
const LIKELY_LIFT = 0.1;

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** How many standard errors wide a confidence sequence is, to each side, when its estimate has this variance. */
function widthAt(variance: number, mixture: number, alpha: number): number {
  const ratio = mixture ** 2 / variance;
  return Math.sqrt((1 + 1 / ratio) * (Math.log(1 + ratio) - 2 * Math.log(alpha)));
}

/** The top 1% of buyers, and at least the top two, count as the next one down. It does not look at who is in which arm. */
function capOf(arms: Arm[]): number | null {
  const spends = Float64Array.from(arms.flatMap((arm) => arm.spends).filter((spend) => spend > 0)).sort();
  if (spends.length === 0) return null;
  return spends[Math.max(0, spends.length - 1 - Math.max(2, Math.floor(spends.length / 100)))];
}

interface Moments {
  shoppers: number;
  buyers: number;
  sum: number;
  squares: number;
}

function momentsOf({ shoppers, spends }: Arm, cap: number): Moments {
  const capped = spends.filter((spend) => spend > 0).map((spend) => Math.min(spend, cap));
  return { shoppers, buyers: capped.length, sum: sumOf(capped), squares: sumOf(capped.map((spend) => spend ** 2)) };
}

/** The log of the ratio of two means. `variance` is by the delta method, and `pooled` is that if the arms were alike. */
interface Contrast {
  log: number;
  variance: number;
  pooled: number;
}

function contrastOf(control: Moments, other: Moments): Contrast | null {
  const [sum, shoppers] = [control.sum + other.sum, control.shoppers + other.shoppers];
  if (sum === 0 || control.shoppers === 0 || other.shoppers === 0) return null;
  // Among a handful of shoppers who happen to spend alike, the spread would pass for none.
  const spread = Math.max(1, (shoppers * (control.squares + other.squares)) / sum ** 2 - 1);
  const pooled = spread * (1 / control.shoppers + 1 / other.shoppers);
  // An arm without sales has no log, so then both get their share of two usual buyers (as Haldane corrected odds).
  const added = control.sum === 0 || other.sum === 0 ? (2 * sum) / (control.buyers + other.buyers) / shoppers : 0;
  const [a, b] = [control, other].map((arm) => {
    const extra = added * arm.shoppers;
    const variance = (arm.squares + extra ** 2) / (arm.sum + extra) ** 2 - 1 / arm.shoppers;
    return { mean: arm.sum / arm.shoppers + added, variance };
  });
  return { log: Math.log(b.mean / a.mean), variance: Math.max(pooled, a.variance + b.variance), pooled };
}

/** With `growth` times the shoppers. */
const radiusOf = ({ variance, pooled }: Contrast, alpha: number, growth = 1): number =>
  Math.sqrt(variance / growth) * widthAt(pooled / growth, LIFT_MIXTURE, alpha);

/** By how much the shoppers must grow before the interval is narrower than the lift that the data makes likely. */
function growthNeeded(contrast: Contrast, alpha: number): number {
  const trust = LIKELY_LIFT ** 2 / (LIKELY_LIFT ** 2 + contrast.variance);
  // The root mean square of the posterior, under a normal prior around no lift.
  const likely = Math.sqrt((trust * contrast.log) ** 2 + trust * contrast.variance);
  let growth = 1.02;
  while (radiusOf(contrast, alpha, growth) > likely) growth *= 1.02;
  return growth;
}

function hasSplitMismatch(arms: Arm[], shoppers: number): boolean {
  const weights = sumOf(arms.map(({ weight }) => weight));
  return arms.some((arm) => {
    const share = arm.weight / weights;
    const variance = (share * (1 - share)) / shoppers;
    const width = widthAt(variance, SHARE_MIXTURE, SPLIT_ALPHA / arms.length);
    return Math.abs(arm.shoppers / shoppers - share) > width * Math.sqrt(variance);
  });
}

/** The best of those that beat the control; or the control, if it beats them all. */
function winnerOf(lifts: (Lift | null)[]): number | null {
  const ahead = lifts.filter((lift): lift is Lift => lift !== null && lift.low > 0);
  if (ahead.length > 0) return lifts.indexOf(ahead.reduce((best, lift) => (lift.low > best.low ? lift : best)));
  return lifts.slice(1).every((lift) => lift !== null && lift.high < 0) ? 0 : null;
}

/**
 * The shoppers after which about half of all experiments have found a true `lift`. `usual` is what the shop's shoppers
 * do now, and `share` the part of them in one of the two arms. Null where nobody has reached the goal.
 */
export function shoppersToFind(usual: Omit<Arm, 'weight'>, lift: number, share: number): number | null {
  const arm = { ...usual, weight: 1 };
  const { shoppers, sum, squares } = momentsOf(arm, capOf([arm]) ?? 0);
  if (sum === 0) return null;
  const variance = Math.max(1, (shoppers * squares) / sum ** 2 / (1 + lift / 2) - 1) / (share * (1 - share));
  let needed = 20;
  while (radiusOf({ log: 0, variance, pooled: variance }, ALPHA, needed) > Math.log1p(lift)) needed *= 1.02;
  return Number(needed.toPrecision(2));
}

/** The first arm is the control. */
export function judge(arms: Arm[]): Verdict {
  const shoppers = sumOf(arms.map((arm) => arm.shoppers));
  const cap = capOf(arms);
  const [control, ...others] = arms.map((arm) => momentsOf(arm, cap ?? 0));
  const alpha = ALPHA / others.length;
  const contrasts = [null, ...others.map((other) => contrastOf(control, other))];
  const lifts = contrasts.map((contrast) => {
    if (!contrast) return null;
    // With one or two buyers the upper end is past what a float holds.
    const at = (offset: number): number => Math.expm1(Math.min(contrast.log + offset, 20));
    return { estimate: at(0), low: at(-radiusOf(contrast, alpha)), high: at(radiusOf(contrast, alpha)) };
  });
  const splitMismatch = hasSplitMismatch(arms, shoppers);
  const winner = splitMismatch ? null : winnerOf(lifts);
  const open = contrasts.filter((contrast, at): contrast is Contrast => (lifts[at]?.high ?? -1) >= 0 && !!contrast);
  const growth = Math.min(...open.map((contrast) => growthNeeded(contrast, alpha)));
  const shoppersNeeded =
    winner === null && !splitMismatch && open.length > 0
      ? Math.ceil(Number((shoppers * (growth - 1)).toPrecision(2)))
      : null;
  return { lifts, winner, splitMismatch, shoppersNeeded, cap };
}
