const PLAIN_WORD = /^[!-~]*$/;

/** The form in which names of categories and brands are compared. */
export function foldName(name: string): string {
  if (PLAIN_WORD.test(name)) return name.toLowerCase();
  return name.normalize('NFKC').trim().replace(/\s+/g, ' ').toUpperCase().toLowerCase();
}

/** `Makeup > Nails` has the levels `Makeup` and `Nails`. */
export function levelsOf(path: string): string[] {
  return path
    .split('>')
    .map((level) => level.trim())
    .filter((level) => level !== '');
}

export const foldedLevelsOf = (path: string): string[] => levelsOf(path).map(foldName);

/** Items have the same category set when they have the same paths, in any order, letter case and spacing. */
export function categorySetKey(paths: string[]): string {
  return [...new Set(paths.map((path) => `>${foldedLevelsOf(path).join('>')}>`))].sort().join('');
}

/** A tree of the wanted categories, by level. */
interface Branch {
  isWanted: boolean;
  below: Map<string, Branch>;
}

/**
 * Whether some paths, given as folded levels, have one of these categories: at any level, or as several levels in a row.
 * The test takes no longer for many categories than for one.
 */
export function hasAnyCategory(categories: string[]): (paths: string[][]) => boolean {
  const root: Branch = { isWanted: false, below: new Map() };
  for (const category of categories) {
    let branch = root;
    for (const level of foldedLevelsOf(category)) {
      const next = branch.below.get(level) ?? { isWanted: false, below: new Map() };
      branch.below.set(level, next);
      branch = next;
    }
    branch.isWanted = true;
  }
  const matches = (from: Branch, levels: string[], at: number): boolean => {
    const branch = from.below.get(levels[at]);
    return branch !== undefined && (branch.isWanted || matches(branch, levels, at + 1));
  };
  return (paths) => paths.some((levels) => levels.some((_, at) => matches(root, levels, at)));
}
