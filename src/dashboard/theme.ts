import { remembered, SharedValue } from './shared-value.js';

type Theme = 'light' | 'dark';

const choice = remembered('localStorage', 'alsobought.theme');
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): Theme => (prefersDark.matches ? 'dark' : 'light');

export const theme = new SharedValue<Theme>('light');

function show(next: Theme): void {
  document.documentElement.dataset.theme = next;
  theme.set(next);
}

function follow(): void {
  const chosen = choice.read();
  show(chosen === 'light' || chosen === 'dark' ? chosen : systemTheme());
}

/** A switch back to the system's theme also goes back to following the system. */
export function switchTheme(): void {
  const next = theme.value === 'dark' ? 'light' : 'dark';
  choice.write(next === systemTheme() ? null : next);
  show(next);
}

/** A colour of styles/theme.css, for a canvas. */
export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

prefersDark.addEventListener('change', follow);
follow();
