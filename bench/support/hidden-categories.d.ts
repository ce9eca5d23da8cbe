interface Guess {
  right: boolean;
  confidence: number;
}

type Train = (env?: NodeJS.ProcessEnv) => Promise<{ guesses: Guess[]; seconds: number }>;

export const BOOKS: string;
export const DEFAULT_CONFIDENCE: number;
export function withEmbeddings(): Promise<NodeJS.ProcessEnv>;
export function scoreGuesses(
  guesses: Guess[],
  confidence?: number,
): Record<'accuracy' | 'coverage' | 'trustedAccuracy', number>;
export function withHiddenBooks<T>(work: (train: Train) => Promise<T>): Promise<T>;
