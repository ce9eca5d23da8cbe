import type { ItemKey } from '../../domain.js';

export const CHECK_STATUSES = ['problem', 'warning', 'ok'] as const;

export interface Finding {
  status: (typeof CHECK_STATUSES)[number];
  title: string;
  detail?: string;
  remedy?: string;
  items?: ItemKey[];
}

const DAY_MS = 86_400_000;

export const daysSince = (time: Date | number): number => Math.floor((Date.now() - Number(time)) / DAY_MS);
export const count = (number: number): string => number.toLocaleString('en-US');
export const ok = (title: string): Finding => ({ status: 'ok', title });
