/** Hooks that turn calls of the API into what a page shows: data, waiting, or a fault. */
import { useEffect, useRef, useState } from 'preact/hooks';
import { ApiError } from '../client/index.js';
import { capitalised } from './format.js';
import { SharedValue } from './shared-value.js';

const AFTER_FAULT_MS = 5000;
const TYPING_PAUSE_MS = 250;

export interface Loading<Data> {
  /** Stays while newer data is on its way. */
  data?: Data;
  error?: Error;
  /** `data` belongs to earlier inputs. */
  busy: boolean;
  reload: () => void;
}

/** A failure whose page has been left. */
export const lateFault = new SharedValue<string | null>(null);

/** A refusal of the dashboard's own, whose message is for the screen. */
export class Refusal extends Error {}

/** Where the server's words name another field of the request. */
const REWORDED: [RegExp, string][] = [
  [/^must be after from$/, 'The end must be after the start.'],
  [/^must not be above limit/, 'This must not be more than the items in the row, or the row would never be shown.'],
  [/^is not the name of a placement$/, 'One of these placements has been deleted. Take it out.'],
  [
    /^is (?:given by|set only through) the server/,
    'Whoever runs the server has fixed this, so it cannot be changed here.',
  ],
];

/** A fault of one field, as a sentence that stands beside that field. */
export function inScreenWords({ detail }: { detail: string }): string {
  const reworded = REWORDED.find(([pattern]) => pattern.test(detail))?.[1];
  const sentence = /^(?:must|is|are|would|has) /.test(detail)
    ? `This ${detail.replace(/^are /, 'is ')}`
    : capitalised(detail);
  return reworded ?? `${sentence.replace(/\.$/, '')}.`;
}

/** In words for the person at the screen. */
export function explain(error: Error): string {
  const fault = error instanceof ApiError && error.code !== 'invalid_filter' ? error.problem?.errors?.at(0) : undefined;
  if (fault) return inScreenWords(fault);
  if (error instanceof ApiError && error.code === 'serve_only')
    return 'This server only serves lists. Ask whoever runs it which one trains.';
  if (error instanceof ApiError || error instanceof Refusal) return error.message;
  return 'The server does not answer. Check that it is running, then try again.';
}

const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));

/** Loads now and when `inputs` change. `again` gives the milliseconds until the next look, or null for none. */
export function useLoading<Data>(
  load: (signal: AbortSignal) => Promise<Data>,
  inputs: unknown[] = [],
  again?: (data: Data) => number | null,
): Loading<Data> {
  const wanted = JSON.stringify(inputs);
  const [state, setState] = useState<{ inputs?: string; data?: Data; error?: Error }>({});
  const [reloads, setReloads] = useState(0);

  useEffect(() => {
    const leaving = new AbortController();
    let timer: number | undefined;
    const lookIn = (ms: number | null | undefined): void => {
      // A tab that nobody sees asks nothing of the server.
      if (ms) timer = setTimeout(() => (document.hidden ? lookIn(ms) : void look()), ms);
    };
    const look = async (): Promise<void> => {
      try {
        const data = await load(leaving.signal);
        if (leaving.signal.aborted) return;
        setState({ inputs: wanted, data });
        lookIn(again?.(data));
      } catch (thrown) {
        if (leaving.signal.aborted) return;
        setState((old) => ({
          inputs: wanted,
          data: old.inputs === wanted ? old.data : undefined,
          error: asError(thrown),
        }));
        if (again && !(thrown instanceof ApiError && thrown.status < 500)) lookIn(AFTER_FAULT_MS);
      }
    };
    void look();
    return () => {
      leaving.abort();
      clearTimeout(timer);
    };
  }, [wanted, reloads]);

  const busy = state.inputs !== wanted;
  return { data: state.data, error: busy ? undefined : state.error, busy, reload: () => setReloads((n) => n + 1) };
}

export interface Action {
  /** Ignored while an earlier one runs, so a double click acts once. */
  run: (work: () => Promise<unknown>) => void;
  busy: boolean;
  error?: Error;
}

/** For what a button sets off. `onSettled` runs after success and failure alike. */
export function useAction(onSettled?: () => void): Action {
  const [state, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  const running = useRef(false);
  const settle = (error?: Error): void => {
    running.current = false;
    setState({ busy: false, error });
    onSettled?.();
  };
  const run: Action['run'] = (work) => {
    if (running.current) return;
    running.current = true;
    setState({ busy: true });
    work().then(
      () => settle(),
      (thrown: unknown) => settle(asError(thrown)),
    );
  };
  return { ...state, run };
}

/** `value`, once it has stood still for a moment: what is being typed is not asked of the server letter by letter. */
export function useSettled<Value>(value: Value): Value {
  const [settled, settle] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => settle(value), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [JSON.stringify(value)]);
  return settled;
}
