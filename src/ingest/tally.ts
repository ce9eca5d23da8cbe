export interface Tallied {
  reason: string;
  count: number;
  firstLine: number;
}

/** Counts the rows for each reason of a rejection or a warning. */
export class Tally {
  private readonly reasons = new Map<string, Tallied>();

  add(reason: string, line: number): void {
    const known = this.reasons.get(reason);
    if (known) known.count++;
    else this.reasons.set(reason, { reason, count: 1, firstLine: line });
  }

  get total(): number {
    return this.list().reduce((sum, { count }) => sum + count, 0);
  }

  /** The commonest first. */
  list(): Tallied[] {
    return [...this.reasons.values()].sort((a, b) => b.count - a.count);
  }
}
