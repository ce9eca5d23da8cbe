/** Who is at this browser, and what may be said about them. Every change of that is one `step`, which touches nothing else. */

/**
 * What a page says about consent. `withheld` is a platform's no, which may only mean that the shopper has not answered.
 * `waiting` is a platform that has yet to load its answer.
 */
export type Signal = 'granted' | 'denied' | 'withheld' | 'waiting' | 'none';

/** In cookies, so all tabs share it. */
export interface Memory {
  visitor?: string;
  /** The shopper whose account the visitor has joined. */
  owner?: string;
  /** A refusal by `call` outlasts a tag that says `granted` on every page. */
  refusal?: string;
}

export interface State extends Memory {
  signal: Signal;
  /** Whom this page's token names. */
  shopper?: string;
  /** Stands in for a visitor while none may be kept. */
  pageId: string;
}

export type Input =
  /** What a page says of its own accord: as it opens, or through a platform. */
  | { type: 'signal'; signal: Signal }
  /** The shopper has just answered a banner. */
  | { type: 'answer'; signal: Signal; by: 'call' | 'page' }
  | { type: 'shopper'; shopper?: string }
  /** The server refused the token. */
  | { type: 'expire' }
  /** A page from the browser's history may be out of date, so it changes nothing that other tabs see. */
  | { type: 'return'; signal: Signal; shopper?: string };

function withSignal(before: State, signal: Signal, by: string | undefined, newId: () => string): State {
  // A refusal that was made while the widget was down has removed nothing yet.
  const state = before.refusal ? { ...before, visitor: undefined, owner: undefined } : before;
  const next = { ...state, signal };
  if (signal === 'denied' || signal === 'withheld') {
    // A platform remembers its own no. Ours is needed only to tell other tabs that an id was withdrawn.
    const lasting = signal === 'denied' || state.visitor ? 'page' : undefined;
    const refusal = by === 'call' ? by : (state.refusal ?? lasting);
    return { ...next, refusal, visitor: undefined, owner: undefined, pageId: newId() };
  }
  if (signal !== 'granted' || (state.refusal === 'call' && !by)) return next;
  next.refusal = undefined;
  return state.visitor ? next : { ...next, visitor: state.pageId, owner: state.shopper, pageId: newId() };
}

export function step(state: State, input: Input, newId: () => string): State {
  if (input.type === 'return') return { ...state, signal: input.signal, shopper: input.shopper };
  if (input.type === 'signal') return withSignal(state, input.signal, undefined, newId);
  if (input.type === 'answer') return withSignal(state, input.signal, input.by, newId);
  const shopper = input.type === 'shopper' ? input.shopper : undefined;
  const next = { ...state, shopper, pageId: shopper === state.shopper ? state.pageId : newId() };
  if (!state.visitor) return next;
  const isAnother = input.type === 'expire' || (state.owner !== undefined && state.owner !== shopper);
  return { ...next, owner: shopper, visitor: isAnother ? newId() : state.visitor };
}

export interface Identity {
  events: 'send' | 'hold' | 'drop';
  visitor?: string;
  shopper?: string;
}

/** What this page's requests may say. */
export function identityOf({ signal, refusal, visitor, owner, shopper }: State): Identity {
  if (refusal || signal === 'denied' || signal === 'withheld') return { events: 'drop' };
  if (signal === 'waiting') return { events: 'hold' };
  // Someone has signed in or out in another tab since this page was drawn.
  if (visitor && owner !== shopper) return { events: 'send' };
  return { events: 'send', visitor, shopper };
}
