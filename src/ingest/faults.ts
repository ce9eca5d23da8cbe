import { ShopError, type EventType } from '../domain.js';

/** What settles how one file is read, in the spelling of the flags. */
export interface Answer {
  map?: string;
  format?: string;
  dateFormat?: string;
  decimalMark?: 'point' | 'comma';
  type?: EventType;
  earlier?: 'replace' | 'keep';
}

/** What a file leaves open, for a screen to ask. */
export interface Question {
  text: string;
  answers: { label: string; options: Answer }[];
}

/** Stops a whole file. The importer puts the file's name in front of the message. */
export class FileFault extends ShopError {
  constructor(
    code: 'unreadable_file' | 'unknown_format' | 'ambiguous_file' | 'file_too_large' | 'bad_rows',
    message: string,
    readonly line?: number,
    readonly question?: Question,
  ) {
    super(code, message);
  }

  in(file: string): ShopError {
    return new ShopError(this.code, `${file}${this.line ? `, line ${this.line}` : ''}: ${this.message}`);
  }
}

/** Stops a command with the question, and the flag for each answer. */
export function faultOf(question: Question): FileFault {
  const flags = (options: Answer): string[] =>
    Object.entries(options).map(([name, value]: [string, string]) => {
      const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
      return `--${flag} ${/^[\w=.,-]+$/.test(value) ? value : `'${value.replaceAll("'", "'\\''")}'`}`;
    });
  const answers = question.answers.map(({ label, options }) => `${label}: ${flags(options).join(' ')}.`);
  return new FileFault('ambiguous_file', [question.text, ...answers].join(' '), undefined, question);
}

/**
 * Stops one row. The reason never quotes the row, so that reasons can be grouped and hold nothing personal. It is no
 * Error: a file may have millions of them, and none needs a stack.
 */
export class Rejection {
  constructor(
    readonly reason: string,
    /** The row is sound and left out on purpose, as a cancelled order is, so `--strict` lets it pass. */
    readonly intended = false,
  ) {}
}

/** Runs `work`, and names `file` in a fault. */
export async function inFile<T>(file: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof FileFault ? error.in(file) : error;
  }
}
