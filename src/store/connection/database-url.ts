/** The parameters of a Postgres URL. It is handled as text, since `pg` also takes forms that `URL` refuses. */

function parameterOf(url: string, name: string): string | undefined {
  return new URLSearchParams(url.split(/\?(.*)/)[1]).get(name) ?? undefined;
}

function withParameter(url: string, name: string, value: string | undefined): string {
  const [address, query = ''] = url.split(/\?(.*)/);
  const pairs = query.split('&').filter((pair) => pair !== '' && !pair.startsWith(`${name}=`));
  if (value !== undefined) pairs.push(`${name}=${encodeURIComponent(value)}`);
  return `${address}?${pairs.join('&')}`;
}

export function requiresChannelBinding(url: string, env = process.env): boolean {
  return (parameterOf(url, 'channel_binding') ?? env.PGCHANNELBINDING) === 'require';
}

/**
 * Gives `sslmode` the meaning that it has to psql and JDBC. Left to itself, `pg` reads every mode but `disable` as
 * `verify-full`, prints a page of warning, and takes `sslrootcert=system` for a file. `plain` is the way to a server
 * without TLS, where the mode allows one.
 */
export function readSslMode(url: string, env = process.env): { first: string; plain?: string } {
  const withMode = (mode: string, base = url) => withParameter(base, 'sslmode', mode);
  const asPsql = (mode: string) => withParameter(withMode(mode), 'uselibpqcompat', 'true');
  if (parameterOf(url, 'uselibpqcompat') === 'false') return { first: url };
  if (parameterOf(url, 'sslrootcert') === 'system') {
    return { first: withMode('verify-full', withParameter(url, 'sslrootcert', undefined)) };
  }
  const isSilent = ['ssl', 'sslrootcert'].every((name) => parameterOf(url, name) === undefined);
  const mode = parameterOf(url, 'sslmode') ?? (isSilent ? env.PGSSLMODE : undefined);
  // There is no channel to bind without TLS.
  const mayBePlain = mode === 'allow' || mode === 'prefer' || (mode === undefined && isSilent);
  if (mayBePlain && requiresChannelBinding(url, env)) return { first: asPsql('require') };
  if (mode === 'allow' || mode === 'prefer') return { first: asPsql('prefer'), plain: withMode('disable') };
  return { first: mode === 'require' || mode === 'verify-ca' ? asPsql(mode) : url };
}
