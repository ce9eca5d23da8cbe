/** Records as JSON or as Python literals: one a line, or any number of lines each, as in an array. */
import { FileFault } from '../faults.js';
import { MAX_NESTING, MAX_RECORD_LENGTH } from '../limits.js';
import { parsePythonLiteral } from './python-literal.js';
import { countLines, recordTooLong, wholeLines, type NamedColumns, type RawRow, type Text } from './records.js';

/** Comments and the fences of a code block. */
const NO_RECORD = /^(\/\/|#|```|$)/;
const PYTHON_DICT = /^\{\s*u?'/;

/** Undefined for text that is neither JSON nor a Python literal. */
export function parseLiteral(text: string): unknown {
  try {
    if (!PYTHON_DICT.test(text) && !text.startsWith("['")) return JSON.parse(text);
  } catch {
    // It may still be Python.
  }
  try {
    return parsePythonLiteral(text);
  } catch {
    return undefined;
  }
}

function rowOf(columns: NamedColumns, line: number, text: string): RawRow {
  const record = parseLiteral(text);
  if (record === undefined) return { line, cells: [text], fault: 'the line is not valid JSON' };
  return columns.rowOf(line, record, text);
}

export async function* readJsonLines(text: Text, columns: NamedColumns): AsyncGenerator<RawRow[]> {
  let number = 0;
  for await (const lines of wholeLines(text, () => number + 1)) {
    const rows: RawRow[] = [];
    for (const line of lines.slice(0, -1).split('\n')) {
      number++;
      const record = line.trim();
      if (!NO_RECORD.test(record)) rows.push(rowOf(columns, number, record.replace(/,$/, '')));
    }
    yield rows;
  }
}

/**
 * Streams the objects that lie `depth` brackets deep: 0 for one after the other, 1 for an array, 2 for an array that
 * is the first field of an object. It only finds where each begins and ends, and leaves the parsing to `JSON.parse`.
 */
export async function* readJsonObjects(text: Text, columns: NamedColumns, depth: number): AsyncGenerator<RawRow[]> {
  const state = { level: 0, inString: false, escaped: false, line: 1, listEnded: false };
  let record: string | undefined;
  for await (const chunk of text) {
    const rows: RawRow[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk[at];
      if (state.inString) {
        state.inString = state.escaped || character !== '"';
        state.escaped = !state.escaped && character === '\\';
      } else if (character === '{' || character === '[') {
        if (state.listEnded && state.level === 1 && character === '[') throw secondList(state.line);
        if (state.level++ === depth && !state.listEnded) [record, start] = ['', at];
        if (state.level > MAX_NESTING) {
          throw new FileFault('file_too_large', `its JSON is nested more than ${MAX_NESTING} deep.`, state.line);
        }
      } else if (character === '}' || character === ']') {
        if (--state.level === depth && record !== undefined) {
          record += chunk.slice(start, at + 1);
          rows.push(rowOf(columns, state.line - countLines(record), record));
          record = undefined;
        }
        if (depth === 2 && state.level < 2) state.listEnded = state.level === 1;
        if (state.level < 0) throw broken(state.line);
      } else if (character === '\n') {
        state.line++;
      } else if (state.level === depth && depth > 0 && !state.listEnded && !/[\s,]/.test(character)) {
        throw new FileFault('unreadable_file', 'its JSON array holds something else than objects.', state.line);
      } else {
        state.inString = character === '"';
      }
    }
    if (record !== undefined) record += chunk.slice(start);
    if (record !== undefined && record.length > MAX_RECORD_LENGTH) throw recordTooLong(state.line);
    yield rows;
  }
  if (state.level > 0) throw broken(state.line);
}

function broken(line: number): FileFault {
  return new FileFault('unreadable_file', 'its JSON is cut short or has unmatched brackets. Fetch it again.', line);
}

function secondList(line: number): FileFault {
  return new FileFault('unreadable_file', 'its JSON holds a second list. Give each list a file of its own.', line);
}
