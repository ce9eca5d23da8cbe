import { InvalidArgumentError } from 'commander';

/** A parser for a flag that takes a number from `least` to `most`. */
export function numberBetween(least: number, most: number): (text: string) => number {
  return parser(`a number from ${least} to ${most}`, (value) => value >= least && value <= most);
}

/** A parser for a flag that takes a whole number from `least` to `most`. */
export function integerBetween(least: number, most: number): (text: string) => number {
  const accepts = (value: number) => Number.isInteger(value) && value >= least && value <= most;
  return parser(`a whole number from ${least} to ${most}`, accepts);
}

function parser(expected: string, accepts: (value: number) => boolean): (text: string) => number {
  return (text) => {
    if (text.trim() === '' || !accepts(Number(text))) throw new InvalidArgumentError(`Expected ${expected}.`);
    return Number(text);
  };
}

/** `2026-01-31` as the Unix second at which that day begins in UTC. */
export function parseDay(text: string): number {
  const day = new Date(`${text}T00:00:00Z`);
  if (!day.toJSON()?.startsWith(`${text}T`) || day.getUTCFullYear() < 1980 || day.getTime() > Date.now()) {
    throw new InvalidArgumentError('Expected a day from 1980 to today, such as 2026-01-31.');
  }
  return day.getTime() / 1000;
}
