/** Runs the machine for this page: feeds it what the page says, keeps its memory in cookies, and tells the page the result. */
import { readSignal } from './consent.js';
import { readMemory, writeMemory } from './cookies.js';
import { identityOf, step, type Identity, type Input, type Signal, type State } from './machine.js';
import { renewTag, setting, warn } from './tag.js';

const newId = (): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');

/** FNV-1a. It tells texts apart without keeping them. */
export function digest(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const sign of text) hash = BigInt.asUintN(64, (hash ^ BigInt(sign.charCodeAt(0))) * 0x100000001b3n);
  return hash.toString(36);
}

let state: State = { signal: 'waiting', pageId: newId() };
/** What the page said when it was last looked at. */
let last: { signal: Signal; attribute?: string; shopper?: string } | undefined;
let refusedToken: string | undefined;
let announced: string | undefined;
let mustJoin = false;

const token = (): string | undefined => (setting('shopper') === refusedToken ? undefined : setting('shopper'));

function shopperOfPage(): string | undefined {
  const given = token();
  return given && digest(given.split('.').slice(0, -2).join('.'));
}

function feed(input: Input): void {
  const before = { ...state, ...readMemory() };
  state = step(before, input, newId);
  writeMemory(state, input.type === 'signal' && state.signal === 'granted');
  if (state.owner && state.owner !== before.owner) mustJoin = true;
  // The page may hold a copy of an id from an earlier page, as in a cart.
  if (before.visitor && !state.visitor) announced = before.visitor;
}

function lookAtPage(): void {
  const isNewPage = renewTag(!last) || !last;
  const now = { signal: readSignal(), attribute: setting('consent'), shopper: shopperOfPage() };
  const [before, { signal, attribute, shopper }] = [last, now];
  last = now;
  if (attribute && attribute !== before?.attribute && attribute !== signal) {
    warn(`data-consent="${attribute}" is neither "granted" nor "denied", so it is no signal.`);
  }
  const [visit] = before ? [] : performance.getEntriesByType('navigation');
  if (visit instanceof PerformanceNavigationTiming && visit.type === 'back_forward') {
    feed({ type: 'return', signal, shopper });
    return;
  }
  if (isNewPage || shopper !== before?.shopper) feed({ type: 'shopper', shopper });
  const isAnswer = !isNewPage && (attribute !== before?.attribute || before?.signal === 'withheld');
  if (isNewPage || signal !== before?.signal) {
    feed(isAnswer ? { type: 'answer', signal, by: 'page' } : { type: 'signal', signal });
  }
}

export interface Speaker extends Identity {
  token?: string;
  pageId: string;
}

/** Looks anew at the page and the cookies, since another tab may have changed them. */
export function whoIsHere(): Speaker {
  lookAtPage();
  state = { ...state, ...readMemory() };
  const identity = identityOf(state);
  if (identity.visitor !== announced) {
    announced = identity.visitor;
    document.dispatchEvent(new CustomEvent('alsobought:visitor', { detail: announced ?? null }));
  }
  return { ...identity, token: identity.shopper && token(), pageId: state.pageId };
}

/** Only a clear yes grants. */
export function answerConsent(answer: unknown): void {
  lookAtPage();
  feed({ type: 'answer', signal: answer === true || answer === 'granted' ? 'granted' : 'denied', by: 'call' });
}

export function expireToken(refused: string): void {
  if (refused !== token()) return;
  refusedToken = refused;
  feed({ type: 'expire' });
}

/** True once after a sign-in, when the server has yet to hear that the visitor is that shopper. */
export function takeJoin(): boolean {
  const was = mustJoin;
  mustJoin = false;
  return was;
}
