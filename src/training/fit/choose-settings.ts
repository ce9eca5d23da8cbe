/** Settles a run's settings: those given, else those that an earlier search found, else those of a new search. */
import type { SparseMatrix } from '../../domain.js';
import type { Pool } from '../../pool/pool.js';
import type { HeldOut } from '../../ranker/factor-scores.js';
import { FEWEST_RATINGS } from '../../ratings/held-out.js';
import type { ExplicitSettings } from '../../ratings/ratings.js';
import { type MinimumCounts, withMinimumCounts } from '../../signals/matrices.js';
import { judgeFinalists } from './finalists.js';
import { GUESSED_EXPLICIT, searchExplicit } from './search-explicit.js';
import { guessImplicit, searchImplicit } from './search-implicit.js';
import type { Finalist, FitSettings, ImplicitSettings, Searched, Trial, Tuned } from './types.js';

/** A search holds until the data has grown or shrunk by this factor. */
const GROWTH = 2;

export type FullSettings = ImplicitSettings & MinimumCounts;

export interface Choice<Settings, Kept> {
  settings: Settings;
  /** For the next run. */
  kept: Kept | undefined;
  trials: Trial[];
  finalists?: Finalist[];
}

function stillHolding<Settings>(searched: Searched<Settings> | undefined, size: number): Settings | undefined {
  const alike = searched && size < searched.interactions * GROWTH && size > searched.interactions / GROWTH;
  return searched?.applied || alike ? searched?.settings : undefined;
}

/** Spreading `undefined` over a setting would erase it. */
function givenOf<Settings extends object, Name extends keyof Settings>(
  settings: Settings,
  names: Name[],
): Partial<Pick<Settings, Name>> {
  const given: Partial<Pick<Settings, Name>> = {};
  for (const name of names) if (settings[name] !== undefined) given[name] = settings[name];
  return given;
}

interface Occasion {
  settings: FitSettings;
  tuned: Tuned | null;
  onProgress: (fraction: number) => void;
}

interface SearchRows {
  trainingUsers: HeldOut;
  interests: SparseMatrix;
  /** Gives the function that scores what some settings would serve, or null where the data does not allow that. */
  servedScorer: (favourite: FullSettings) => ((settings: FullSettings) => Promise<number[]>) | null;
}

/** `heldOut` is null where there is too little to search on. What a search finds around given settings is not kept. */
export async function chooseImplicit(
  { settings, tuned, onProgress }: Occasion,
  interests: SparseMatrix,
  heldOut: SearchRows | null,
): Promise<Choice<FullSettings, Tuned['implicit']>> {
  const size = interests.values.length;
  const given = givenOf(settings, ['rank', 'regularization', 'alpha', 'iterations']);
  const earlier = stillHolding(tuned?.implicit, size);
  const counts = {
    minUserCount: settings.minUserCount ?? earlier?.minUserCount ?? 1,
    minItemCount: settings.minItemCount ?? earlier?.minItemCount ?? 1,
  };
  const fixed = [given.rank, given.regularization, given.alpha].filter((value) => value !== undefined).length;
  if (earlier || !heldOut || fixed === 3) {
    return {
      settings: { ...guessImplicit(interests), ...earlier, ...given, ...counts },
      kept: tuned?.implicit,
      trials: [],
    };
  }
  const weights = withMinimumCounts(heldOut.interests, counts);
  const found = await searchImplicit({
    trainingUsers: heldOut.trainingUsers,
    weights,
    given,
    seed: settings.seed,
    onProgress,
  });
  const serve = given.regularization === undefined && heldOut.servedScorer({ ...found.settings, ...counts });
  const { settings: best, finalists } = serve
    ? await judgeFinalists(found.settings, (finalist) => serve({ ...finalist, ...counts }))
    : { settings: found.settings, finalists: [] };
  const kept = Object.keys(given).length === 0 ? { settings: best, interactions: size } : tuned?.implicit;
  return { settings: { ...best, ...counts }, kept, trials: found.trials, finalists };
}

/** The settings are null where the shop has no ratings. */
export async function chooseExplicit(
  { settings, tuned, onProgress }: Occasion,
  pool: Pool,
  ratings: SparseMatrix,
): Promise<Choice<ExplicitSettings | null, Tuned['explicit']>> {
  const size = ratings.values.length;
  const given = givenOf(settings.explicit ?? {}, ['rank', 'regularization', 'biasRegularization', 'iterations']);
  const earlier = stillHolding(tuned?.explicit, size);
  if (earlier || size < FEWEST_RATINGS) {
    return {
      settings: size > 0 ? { ...GUESSED_EXPLICIT, ...earlier, ...given } : null,
      kept: tuned?.explicit,
      trials: [],
    };
  }
  const found = await searchExplicit({ pool, ratings, given, seed: settings.seed, onProgress });
  const kept = Object.keys(given).length === 0 ? { settings: found.settings, interactions: size } : tuned?.explicit;
  return { ...found, kept };
}
