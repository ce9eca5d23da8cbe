/** Parquet, a row group at a time. What its footer states is checked before any of its data is unpacked. */
import { isUtf8 } from 'node:buffer';
import { asyncBufferFromFile, parquetMetadataAsync, parquetRead, parquetSchema } from 'hyparquet';
import type { AsyncBuffer, Compressors, FileMetaData, RowGroup, SchemaTree } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { FileFault } from '../faults.js';
import {
  formatBytes,
  MAX_COLUMNS,
  MAX_NESTING,
  MAX_PACKING,
  MAX_PARQUET_FOOTER_BYTES,
  MAX_ROW_GROUP_BYTES,
  MAX_ROW_GROUP_VALUES,
  MAX_ROWS,
  packedTooTightly,
} from '../limits.js';
import type { RawRow } from './records.js';

const BATCH_ROWS = 1000;
const CODECS = ['SNAPPY', 'GZIP', 'BROTLI', 'ZSTD', 'LZ4', 'LZ4_RAW'] as const;
/** What a value takes in memory, however few bits stand for it in the file. */
const VALUE_BYTES = 8;
const SMALLER_GROUPS = 'Write it with smaller row groups.';

export interface ParquetFile {
  names: string[];
  /** A row's number stands for its line. */
  rows(onRead?: (bytes: number) => void): AsyncGenerator<RawRow[]>;
}

export async function openParquet(path: string): Promise<ParquetFile> {
  const file = await asyncBufferFromFile(path);
  const metadata = await readFooter(file).catch(damaged);
  const fields = parquetSchema(metadata).children;
  const wholeDecimals = fields.map(({ element }) => element.converted_type === 'DECIMAL' && !element.scale);
  // hyparquet gives a decimal as a double, which holds no id of 38 digits.
  for (const { element } of fields.filter((_, at) => wholeDecimals[at])) {
    element.converted_type = element.logical_type = undefined;
  }
  // The first group is read for its first rows, and then again with the rest.
  let held: { group: RowGroup; columns: unknown[][] } | undefined;
  async function* rows(onRead?: (bytes: number) => void): AsyncGenerator<RawRow[]> {
    let before = 0;
    let textLength = 0;
    for (const group of metadata.row_groups) {
      const count = Number(group.num_rows);
      if (held?.group !== group) held = undefined;
      held ??= { group, columns: await readGroup(file, metadata, fields, before, before + count).catch(damaged) };
      const { columns } = held;
      for (let start = 0; start < count; start += BATCH_ROWS) {
        onRead?.((file.byteLength * (before + start)) / Number(metadata.num_rows));
        yield Array.from({ length: Math.min(BATCH_ROWS, count - start) }, (_, at) => {
          // A dictionary holds a long text once, and every row may stand for it.
          for (const values of columns) textLength += lengthOf(values[start + at]);
          checkPacking(file, textLength);
          const cells = columns.map(({ [start + at]: value }, column) =>
            plainValue(wholeDecimals[column] && value instanceof Uint8Array ? integerOf(value) : value, fields[column]),
          );
          return { line: before + start + at + 1, cells };
        });
      }
      before += count;
    }
  }
  return { names: fields.map(({ element }) => element.name), rows };
}

async function readFooter(file: AsyncBuffer): Promise<FileMetaData> {
  const end = Buffer.from(await file.slice(Math.max(0, file.byteLength - 8), file.byteLength));
  if (end.toString('latin1', 4) !== 'PAR1') throw new Error('it has no footer');
  if (end.readUInt32LE() > MAX_PARQUET_FOOTER_BYTES) {
    throw tooLarge(`its footer has more than ${formatBytes(MAX_PARQUET_FOOTER_BYTES)}. Split it.`);
  }
  const metadata = await parquetMetadataAsync(file, { geoparquet: false });
  if (metadata.schema.length > MAX_COLUMNS) throw tooLarge(`it has more than ${MAX_COLUMNS} columns.`);
  if (depthOf(metadata) > MAX_NESTING) throw tooLarge(`its columns are nested more than ${MAX_NESTING} deep.`);
  const rows = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  if (rows > MAX_ROWS) throw tooLarge(`it has over ${MAX_ROWS} rows. Split it.`);
  checkPacking(
    file,
    metadata.row_groups.reduce((bytes, group) => bytes + checkGroup(group), 0),
  );
  // A schema that is no tree fails here, where it is reported as damage.
  parquetSchema(metadata);
  return metadata;
}

/** The schema lists its tree depth first. */
function depthOf({ schema }: FileMetaData): number {
  const childrenLeft: number[] = [];
  let deepest = 0;
  for (const { num_children: children = 0 } of schema) {
    deepest = Math.max(deepest, childrenLeft.length);
    if (childrenLeft.length > 0) childrenLeft[childrenLeft.length - 1]--;
    childrenLeft.push(children);
    while (childrenLeft.at(-1) === 0) childrenLeft.pop();
  }
  return deepest;
}

function checkPacking({ byteLength }: AsyncBuffer, unpackedBytes: number): void {
  if (!packedTooTightly(byteLength, unpackedBytes)) return;
  throw tooLarge(`it unpacks to over ${MAX_PACKING} times its size, which no real data does. Save it as CSV.`);
}

/** Gives the bytes that the group unpacks to, by its own statement. */
function checkGroup({ columns, num_rows: rows }: RowGroup): number {
  const sum = (of: 'num_values' | 'total_uncompressed_size'): number =>
    columns.reduce((total, { meta_data: stated }) => total + Number(stated?.[of] ?? 0), 0);
  const values = Math.max(sum('num_values'), Number(rows) * columns.length);
  if (values > MAX_ROW_GROUP_VALUES) {
    throw tooLarge(`a row group holds more than ${MAX_ROW_GROUP_VALUES} values. ${SMALLER_GROUPS}`);
  }
  if (sum('total_uncompressed_size') > MAX_ROW_GROUP_BYTES) throw groupTooLarge();
  return Math.max(VALUE_BYTES * values, sum('total_uncompressed_size'));
}

async function readGroup(
  file: AsyncBuffer,
  metadata: FileMetaData,
  fields: SchemaTree[],
  rowStart: number,
  rowEnd: number,
): Promise<unknown[][]> {
  const columns = new Map(fields.map(({ element }): [string, unknown[]] => [element.name, []]));
  await parquetRead({
    ...{ file, metadata, rowStart, rowEnd, utf8: false, compressors: boundedCompressors(file) },
    onChunk({ columnName, columnData }) {
      const values = columns.get(columnName);
      for (const value of columnData) values?.push(value);
    },
  });
  if ([...columns.values()].some(({ length }) => length !== rowEnd - rowStart)) {
    throw new Error('a column has other rows than its footer states');
  }
  return [...columns.values()];
}

/** Each page states its own size, whatever the footer says. */
function boundedCompressors(file: AsyncBuffer): Compressors {
  let unpacked = 0;
  const bounded: Compressors = {};
  for (const codec of CODECS) {
    const unpack = compressors[codec];
    if (!unpack) continue;
    bounded[codec] = (input, length) => {
      if ((unpacked += length) > MAX_ROW_GROUP_BYTES) throw groupTooLarge();
      checkPacking(file, unpacked);
      return unpack(input, length);
    };
  }
  return bounded;
}

/** Of all the texts and bytes in a value. */
function lengthOf(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 0;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return Object.values(value).reduce((sum: number, entry) => sum + lengthOf(entry), 0);
}

const isControl = (byte: number): boolean => byte < 32 && ![9, 10, 13].includes(byte);

/** Big-endian, in two's complement. */
function integerOf(bytes: Uint8Array): bigint {
  return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${Buffer.from(bytes).toString('hex')}`));
}

/** As JSON would have it. */
function plainValue(value: unknown, field?: SchemaTree): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === 'number') {
    if (!Number.isFinite(value)) return null;
    // 19.99 in 32 bits is 19.9899997…
    return field?.element.type === 'FLOAT' && !Number.isInteger(value) ? Number(value.toPrecision(7)) : value;
  }
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (value instanceof Date) return value.toJSON();
  if (ArrayBuffer.isView(value)) {
    // Old writers do not mark their texts, so bytes are one where they read as one.
    const bytes = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
    const isText = field?.element.type !== 'FIXED_LEN_BYTE_ARRAY' && isUtf8(bytes) && !bytes.some(isControl);
    return bytes.toString(isText ? 'utf8' : 'hex');
  }
  if (Array.isArray(value)) return value.map((entry) => plainValue(entry));
  return Object.fromEntries(Object.entries(value).map(([name, entry]) => [name, plainValue(entry)]));
}

const tooLarge = (message: string): FileFault => new FileFault('file_too_large', message);
const groupTooLarge = (): FileFault =>
  tooLarge(`a row group unpacks to more than ${formatBytes(MAX_ROW_GROUP_BYTES)}. ${SMALLER_GROUPS}`);

function damaged(error: unknown): never {
  if (error instanceof FileFault) throw error;
  const cause = error instanceof Error ? error.message : String(error);
  throw new FileFault('unreadable_file', `the Parquet file is cut short or damaged (${cause}). Fetch it again.`);
}
