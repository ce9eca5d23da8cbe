/** Fits the first stage on part of a shop's rows, as tuning and the rankers need it. */
import type { ImplicitFactors } from '../../als/implicit.js';
import type { SparseMatrix } from '../../domain.js';
import { factors } from '../../signals/factors/signal.js';
import { fitSignals, type SignalArrays, signalsOf } from '../../signals/index.js';

export type StageInput = Omit<Parameters<typeof fitSignals>[0], 'factorise'>;
export type Factorise = (weights: SparseMatrix) => Promise<ImplicitFactors>;

/** One part's first stage. With another factorisation, only the factors are fitted again. */
export class FirstStage {
  readonly #inputOf: () => StageInput;
  readonly #features: readonly string[];
  readonly #fitted = new Map<string, SignalArrays>();

  /** `inputOf` is called for each fit, so that no copy of the rows outlasts it. Rankers will read `features`. */
  constructor(inputOf: () => StageInput, features: readonly string[]) {
    this.#inputOf = inputOf;
    this.#features = features;
  }

  /** `name` tells one factorisation from another. */
  async fit(name: string, factorise: Factorise): Promise<SignalArrays> {
    const known = this.#fitted.get(name);
    if (known) return known;
    const earlier = [...this.#fitted.values()].at(0);
    if (earlier && !signalsOf(this.#features).includes(factors)) return earlier;
    const input = { ...this.#inputOf(), factorise };
    const signals = earlier
      ? { ...earlier, ...(await factors.fit({ ...input, timeQuantiles: earlier.timeQuantiles, isRead: true })) }
      : await fitSignals(input, this.#features);
    this.#fitted.set(name, signals);
    return signals;
  }
}
