const DOWNLOAD_MS = 60_000;

/** A plain link could not carry a key, so a file is fetched and then handed to the browser. */
export function saveFile(name: string, ...parts: BlobPart[]): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob(parts, { type: 'text/csv' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
}
