/** Requests to a shop, with patience for its limits and passing faults. No message holds a credential. */
import { setTimeout as sleep } from 'node:timers/promises';
import { ShopError } from '../domain.js';

const ATTEMPTS = 6;
const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 120_000;
const TIMEOUT_MS = 120_000;

export interface Answer {
  status: number;
  headers: Headers;
  body: string;
}

export function causeOf(error: unknown): string {
  const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
  return cause instanceof Error ? cause.message || cause.name : 'unknown cause';
}

export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return sleep(Math.min(ms, LONGEST_PAUSE_MS), undefined, { signal });
}

async function attempt(url: URL, init: RequestInit, signal: AbortSignal): Promise<Answer> {
  const ending = new AbortController();
  const end = (): void => ending.abort(new Error('no answer in time'));
  const timer = setTimeout(end, TIMEOUT_MS);
  signal.addEventListener('abort', end);
  try {
    // Followed, a redirect would take the credentials elsewhere.
    const reply = await fetch(url, { ...init, redirect: 'manual', signal: ending.signal });
    return { status: reply.status, headers: reply.headers, body: await reply.text() };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', end);
  }
}

/** Gives the first answer that is neither a throttle nor a server's fault. Each attempt is built anew. */
export async function request(build: () => [URL, RequestInit], signal: AbortSignal): Promise<Answer> {
  for (let count = 1; ; count++) {
    signal.throwIfAborted();
    const [url, init] = build();
    const answer = await attempt(url, init, signal).catch(causeOf);
    signal.throwIfAborted();
    if (typeof answer !== 'string' && answer.status !== 429 && answer.status < 500) return answer;
    if (count === ATTEMPTS) {
      const fault = typeof answer === 'string' ? `cannot be reached (${answer})` : `answers with ${answer.status}`;
      throw new ShopError('shop_unavailable', `${url.origin} ${fault}. What was loaded stays, so try again.`);
    }
    const asked = typeof answer === 'string' ? NaN : parseFloat(answer.headers.get('retry-after') ?? '');
    await pause(asked >= 0 ? asked * 1000 : FIRST_PAUSE_MS * 2 ** (count - 1), signal);
  }
}
