/** Inside single quotes a shell reads nothing but the next quote. */
const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** The same request for a POSIX shell. The key is left to a variable, so the text is safe to share. */
export async function curlOf(request: Request): Promise<string> {
  const body = await request.clone().text();
  const lines = [`curl ${quoted(request.url)}`, '-H "Authorization: Bearer $ALSOBOUGHT_KEY"'];
  if (body) lines.push(`-H 'Content-Type: application/json'`, `-d ${quoted(body)}`);
  return lines.join(' \\\n  ');
}
