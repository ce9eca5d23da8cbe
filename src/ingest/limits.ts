/** Each limit lies well above real files. docs/importing.md lists them. */

/** Characters in one line, quoted record, block, XML record or element of a JSON array. */
export const MAX_RECORD_LENGTH = 16 * 2 ** 20;
export const MAX_NESTING = 64;
export const MAX_COLUMNS = 16_384;
/** Rows in one file: their order is kept as a 32-bit number. */
export const MAX_ROWS = 1_000_000_000;

/** Bytes in one upload, and in all the files of one zip archive. */
export const MAX_FILE_BYTES = 64 * 2 ** 30;
export const MAX_WORKBOOK_BYTES = 2 * 2 ** 30;
/** A workbook's texts are held in memory. */
export const MAX_WORKBOOK_TEXT_BYTES = 256 * 2 ** 20;
export const MAX_ARCHIVE_ENTRIES = 1000;

/** Of a Parquet file, the footer and one row group are held in memory. */
export const MAX_PARQUET_FOOTER_BYTES = 64 * 2 ** 20;
export const MAX_ROW_GROUP_BYTES = 2 ** 30;
export const MAX_ROW_GROUP_VALUES = 64_000_000;

/** Of one row, and texts in one of them. The rest are left out, with a warning. */
export const MAX_ATTRIBUTES = 1000;
export const MAX_ATTRIBUTE_LENGTH = 1000;

/** For each server. */
export const MAX_WAITING_UPLOADS = 10;
export const MAX_PREVIEWS = 3;
/** What a preview over HTTP reads of each file, and how long all of it may take. */
export const PREVIEW_BOUND = { rows: 100_000, bytes: 64 * 2 ** 20 };
export const PREVIEW_MS = 120_000;
/** Of an upload's rejected rows, the database keeps the first ones, the start of each, and the cells of those that are not longer than this. */
export const MAX_KEPT_CELLS_LENGTH = 100_000;
export const MAX_KEPT_REJECTED_ROWS = 100_000;
export const MAX_KEPT_ROW_LENGTH = 2000;

/** Real data packs up to about 30 to 1. */
export const MAX_PACKING = 300;
const PACKING_FREE_BYTES = 64 * 2 ** 20;

export function packedTooTightly(packedBytes: number, unpackedBytes: number): boolean {
  return unpackedBytes > PACKING_FREE_BYTES && unpackedBytes > MAX_PACKING * packedBytes;
}

export function formatBytes(bytes: number): string {
  return bytes >= 2 ** 30 ? `${bytes / 2 ** 30} GiB` : `${bytes / 2 ** 20} MiB`;
}
