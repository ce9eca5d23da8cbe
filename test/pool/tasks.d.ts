import type { RowRange } from '../../src/pool/pool.js';

export function numberRows(job: { out: Int32Array; failAt?: number } & RowRange): RowRange & { threadId: number };
export function refuse(input: null): Promise<never>;
export function linger(job: { flags: Int32Array }): void;
export function crash(input: null): Promise<void>;
export function flagLater(job: { flags: Int32Array }): void;
export function holdsLast(job: { out: Int32Array | Uint8Array }): boolean;
