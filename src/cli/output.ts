/** Results go to standard output; everything else goes to standard error. */

/** Prints a command's result: as one JSON document with `--json`, or else in the words of `describe`. */
export function printResult<T>(result: T, options: { json?: boolean }, describe: (result: T) => string): void {
  process.stdout.write(`${options.json ? JSON.stringify(result, null, 2) : describe(result)}\n`);
}

/** Prints a line that is not part of the result. */
export function printNote(line: string): void {
  process.stderr.write(`${line}\n`);
}

/** Shows control characters as escapes, so that text from a file cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** 1234567 as `1,234,567`. */
export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

/** Rows in aligned columns. Give a heading as the first row. */
export function formatTable(rows: (string | number)[][]): string {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell))));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return cells
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
