/** SNAP's text format: lines of `group/name: value`, in blocks with empty lines between them. */
import { MAX_RECORD_LENGTH } from '../limits.js';
import { recordTooLong, wholeLines, type NamedColumns, type RawRow, type Text } from './records.js';

export const BLOCK_FIELD = /^((?:product|review|beer|wine)\/\w+):(?:\s|$)/;

/**
 * A block ends where one of its names comes again, or at a name after an empty line. A line without a name goes on
 * with the value before it.
 */
export async function* readBlocks(text: Text, columns: NamedColumns): AsyncGenerator<RawRow[]> {
  let block = new Map<string, string>();
  let number = 0;
  let start = 0;
  let length = 0;
  let name: string | undefined;
  let afterGap = false;
  const finished = (): RawRow[] => (block.size > 0 ? [columns.rowOf(start, Object.fromEntries(block), '')] : []);

  for await (const lines of wholeLines(text, () => number + 1)) {
    const rows: RawRow[] = [];
    for (const line of lines.slice(0, -1).split('\n')) {
      number++;
      const content = line.trim();
      const field = BLOCK_FIELD.exec(content);
      if (field) {
        if (afterGap || block.has(field[1]) || block.size === 0) {
          rows.push(...finished());
          [block, start, length] = [new Map(), number, 0];
        }
        name = field[1];
        block.set(name, content.slice(field[0].length).trim());
      } else if (content !== '' && name !== undefined) {
        block.set(name, `${block.get(name)}\n${content}`);
      }
      afterGap = content === '';
      length += content.length;
      if (length > MAX_RECORD_LENGTH) throw recordTooLong(start || number);
    }
    yield rows;
  }
  yield finished();
}
