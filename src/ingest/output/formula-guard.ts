/**
 * A spreadsheet runs a cell that starts with one of `= + - @`, a tab or a carriage return. An apostrophe in front
 * keeps it text. Text that already looks guarded gets one more, so that the guard can always be taken off again.
 */
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@])/;
const PLAIN_NUMBER = /^-\d+(\.\d+)?$/;

export function guardFormula(text: string): string {
  return FORMULA.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
}

export function unguardFormula(cell: string): string {
  return cell[0] === "'" && FORMULA.test(cell) ? cell.slice(1) : cell;
}
