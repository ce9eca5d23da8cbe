/** Reads a newsletter tool's file of recipients, in any syntax that `import` reads. */
import { textOf } from './cells/text.js';
import { FileFault, inFile } from './faults.js';
import { idFault } from './fields.js';
import { EMAIL, USER } from './layouts/names.js';
import { unguardFormula } from './output/formula-guard.js';
import { plainName, spellingsOf, type RawRow } from './read/records.js';
import type { Scratch } from './read/scratch.js';
import { findSources, type Input } from './read/sources.js';
import { openTable, type Table } from './read/table.js';
import { ADDRESS, userIdOfAddress } from './row.js';

export interface Recipient {
  /** One for each of the file's columns. */
  cells: string[];
  /** Each is empty where the row does not give it. `addressId` is the hash of `address`. */
  userId: string;
  address: string;
  addressId: string;
}

export interface Recipients {
  columns: string[];
  count: number;
  /** Reads the file from its start, at each call. */
  read(): AsyncGenerator<Recipient[]>;
}

const [EMAILS, USERS] = [EMAIL, USER].map((names) => names.map(plainName));
/** Beside an address, a vaguer name such as `member_id` is the newsletter tool's own, and would name somebody else. */
const SURE_USERS = ['user_id', 'customer_id'].map(plainName);
const OTHER_NAMES = ['id', 'subscriber', 'recipient', 'name', 'first_name', 'last_name'].map(plainName);
const isName = (plain: string): boolean => [EMAILS, USERS, OTHER_NAMES].some((names) => names.includes(plain));

/** Also of `Ann <ann@shop.example>` and `mailto:ann@shop.example`. */
function addressIn(cell = ''): string {
  const text = cell.trim();
  const bare = (text.endsWith('>') ? text.slice(text.lastIndexOf('<') + 1, -1) : text).replace(/^mailto:/i, '');
  return ADDRESS.test(bare) && !idFault(bare) ? bare : '';
}

function placeNamed({ names }: Table, wanted: string[]): number {
  const places = wanted.map((name) => names.findIndex((other) => spellingsOf(other).includes(name)));
  return places.find((place) => place >= 0) ?? -1;
}

/** The column that is named so, or else the first in which most cells are addresses. */
function addressPlace(table: Table): number {
  const { names, sample } = table;
  const addresses = (place: number): number => sample.filter(({ cells }) => addressIn(textOf(cells[place]))).length;
  const named = placeNamed(table, EMAILS);
  if (named >= 0 && addresses(named) > 0) return named;
  const found = names.findIndex((_, place) => 2 * addresses(place) > sample.length);
  return found >= 0 ? found : named;
}

function userPlace(table: Table, address: number): number {
  if (address >= 0) return placeNamed(table, SURE_USERS);
  const place = table.hasHeader ? placeNamed(table, [...USERS, 'id']) : table.names.length === 1 ? 0 : -1;
  if (place >= 0) return place;
  throw new FileFault('unknown_format', 'it has no column email or user_id. Name the columns in its first line.');
}

function checkRow({ names, delimiter }: Table, { cells, line, fault }: RawRow): void {
  if (fault) throw new FileFault('bad_rows', `${fault}.`, line);
  if (delimiter === null || !cells.slice(names.length).some(Boolean)) return;
  const message = `the row has more cells than there are columns. Quote a cell that holds "${delimiter}".`;
  throw new FileFault('bad_rows', message, line);
}

/** Passes over the file once, so that a fault shows before anything is written. `scratch` must outlast the reading. */
export function openRecipients(input: Input, scratch: Scratch): Promise<Recipients> {
  return inFile(typeof input === 'string' ? input : input.name, async () => {
    const sources = await findSources(input, scratch);
    // An archive may hold those who have unsubscribed, too.
    if (sources.length > 1) throw new FileFault('ambiguous_file', 'it holds several files or sheets. Give one.');
    const table = await openTable(sources[0], { isName });
    let count = 0;
    for await (const rows of table.rows()) {
      for (const row of rows) checkRow(table, row);
      count += rows.length;
    }
    const ofAddress = addressPlace(table);
    const ofUser = userPlace(table, ofAddress);
    const columns = table.names.map((name, at) =>
      table.hasHeader ? unguardFormula(name) : at === ofAddress ? 'email' : at === ofUser ? 'user_id' : `column${name}`,
    );
    // A data frame writes 17 as 17.0 where a column has a blank.
    const ids = table.sample.map(({ cells }) => textOf(cells[ofUser])).filter(Boolean);
    const areFloats = ids.every((id) => /^\d+\.0$/.test(id));
    const recipientOf = (row: RawRow): Recipient => {
      const cells = columns.map((_, at) => {
        const cell = row.cells[at] ?? '';
        return typeof cell === 'string'
          ? unguardFormula(cell)
          : typeof cell === 'object'
            ? textOf(cell, ', ')
            : String(cell);
      });
      const typed = cells[ofUser]?.trim() ?? '';
      const given = areFloats ? typed.replace(/^(\d+)\.0$/, '$1') : typed;
      const address = addressIn(cells[ofAddress]) || addressIn(given);
      // Shops write 0 for a guest.
      const userId = given === '0' || idFault(given) ? '' : given;
      return { cells, userId, address, addressId: address && userIdOfAddress(address) };
    };
    async function* read(): AsyncGenerator<Recipient[]> {
      for await (const rows of table.rows()) yield rows.map(recipientOf);
    }
    return { columns, count, read };
  });
}
