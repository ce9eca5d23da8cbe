/** All that the widget keeps in the browser. One that is set to refuse cookies throws, and then keeps nothing. */
import type { Memory } from './machine.js';

const YEAR_SECONDS = 365 * 86_400;
const NAMES = [
  ['visitor', 'alsobought_visitor'],
  ['owner', 'alsobought_owner'],
  ['refusal', 'alsobought_refused'],
] as const;

export function readCookie(name: string): string | undefined {
  try {
    return new RegExp(`(?:^|; )${name}=(\\w{1,64})`).exec(document.cookie)?.[1];
  } catch {
    return undefined;
  }
}

export function readMemory(): Memory {
  const memory: Memory = {};
  for (const [field, name] of NAMES) memory[field] = readCookie(name);
  return memory;
}

/** With `renew`, what has not changed lasts another year too. */
export function writeMemory(memory: Memory, renew: boolean): void {
  const secure = location.protocol === 'https:' ? '; Secure' : '';
  for (const [field, name] of NAMES) {
    const value = memory[field];
    if (value === readCookie(name) && !(renew && value)) continue;
    try {
      document.cookie = `${name}=${value ?? ''}; Max-Age=${value ? YEAR_SECONDS : 0}; Path=/; SameSite=Lax${secure}`;
    } catch {
      return;
    }
  }
}
