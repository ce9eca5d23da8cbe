import { MAX_RATING, MIN_RATING } from '../domain.js';
import { FileFault, Rejection } from './faults.js';
import { RATING_RULE } from './fields.js';

const OFF_SCALE = new Rejection(`the rating ${RATING_RULE} (for another scale, give --scale)`);

/** Maps one file's ratings onto ours, and notices when the file is on another scale than it is read on. */
export class RatingScale {
  private readonly seen = { all: 0, overOne: 0, upToTen: 0, overTen: 0, firstLineOver: 0 };

  /** `given` is the best rating, where the user or the layout says so. */
  constructor(private readonly given: number | undefined) {}

  /** 0 stands for "not rated", where the scale is given. */
  stars(value: number, outOf: number | undefined, line: number): number | Rejection {
    const best = outOf ?? this.given;
    if (best === undefined) {
      this.note(value, line);
      return value >= MIN_RATING && value <= MAX_RATING ? value : OFF_SCALE;
    }
    if (value > best) return new Rejection(`the rating is above ${best}`);
    return value === 0 ? 0 : Math.max(MIN_RATING, (value * MAX_RATING) / best);
  }

  /** A stray 6 is a bad row. Many of them are another scale, on which the rows that passed were misread too. */
  check(wholeFile: boolean): void {
    const { all, overOne, upToTen, overTen, firstLineOver } = this.seen;
    const many = (count: number, share: number): boolean =>
      (count >= 2 && count >= share * all) || (count >= 20 && count >= all / 50);
    if (!wholeFile && all < 1000) return;
    if (many(overTen, 0.5) || many(upToTen, 0.25)) {
      const [reach, scale] = overTen > upToTen ? ['above 10', 100] : ['up to 10', 10];
      const message = `its ratings go ${reach}, and ours to ${MAX_RATING}. Give its best rating, as in --scale ${scale}.`;
      throw new FileFault('ambiguous_file', message, firstLineOver);
    }
    if (wholeFile && all >= 10 && overOne === 0) {
      const message =
        'no rating is above 1. Give --scale 1 if 1 is the best, or --scale 5 if these are one-star reviews.';
      throw new FileFault('ambiguous_file', message);
    }
  }

  private note(value: number, line: number): void {
    const { seen } = this;
    if (value === 0) return;
    seen.all++;
    if (value > 1) seen.overOne++;
    if (value <= MAX_RATING) return;
    seen.firstLineOver ||= line;
    if (value <= 10) seen.upToTen++;
    else seen.overTen++;
  }
}
