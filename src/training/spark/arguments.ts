/** The options of `spark-submit`: ours and the operator's together. */
import type { SparkSettings } from '../settings.js';

const JDBC_PACKAGE = 'org.postgresql:postgresql:42.7.7';

/** What `args` give for an option, as `--name value`, `--name=value`, or by `--conf` under its property's name. */
function givenIn(args: string[], option: string, property: string): string | undefined {
  const pairs = args.flatMap((word, at) =>
    word.startsWith('-') && !word.includes('=') ? `${word}=${args[at + 1]}` : word,
  );
  const after = (prefixes: string[]): string | undefined =>
    pairs
      .flatMap((pair) => prefixes.flatMap((prefix) => (pair.startsWith(prefix) ? pair.slice(prefix.length) : [])))
      .at(-1);
  return after([`${option}=`]) ?? after([`--conf=${property}=`, `-c=${property}=`]);
}

/** Undefined where Spark's own configuration decides. */
export function masterOf({ master, args }: SparkSettings): string | undefined {
  return master ?? givenIn(args, '--master', 'spark.master');
}

/** Spark keeps only the last value of an option, so the JDBC driver joins the operator's list, and ours come last. */
export function submitOptions({ master, jdbcJar, args }: SparkSettings): string[] {
  const [option, property, driver] = jdbcJar
    ? ['--jars', 'spark.jars', jdbcJar]
    : ['--packages', 'spark.jars.packages', JDBC_PACKAGE];
  const theirs = givenIn(args, option, property);
  return [
    ...['--name', 'alsobought'],
    ...args,
    ...(master ? ['--master', master] : []),
    ...[option, theirs ? `${theirs},${driver}` : driver],
    // The driver must be our own child: it reads our environment, and its end is the end of the application.
    ...['--deploy-mode', 'client'],
  ];
}
