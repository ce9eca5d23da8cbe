/** Headings and labels in the page's language. */
import { setting } from './tag.js';

export function translate(english: string): string {
  try {
    const own = (JSON.parse(setting('words') ?? '{}') as Record<string, unknown>)[english];
    return typeof own === 'string' ? own : english;
  } catch {
    return english;
  }
}
