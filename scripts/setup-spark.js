// Installs what the Spark tests need under .cache/spark, then type-checks the job.
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, renameSync } from 'node:fs';

const FOLDER = '.cache/spark';
const BIN = `${FOLDER}/venv/bin`;
const JAR = `${FOLDER}/postgresql.jar`;
const DEBIAN_JAR = '/usr/share/java/postgresql.jar';
const JDBC_VERSION = '42.7.7';
const PYTHON_FILES = ['src/training/spark', 'test/spark'];

const run = (program, ...args) => execFileSync(program, args, { stdio: 'inherit' });
const has = (program) => spawnSync(program, ['--version']).status === 0;

function stop(message) {
  console.error(message);
  process.exit(1);
}

if (!has('python3')) stop('The Spark tests need Python 3.10 or later, with venv.');
if (!process.env.JAVA_HOME && !has('java')) stop('The Spark tests need Java 17 or later.');

mkdirSync(FOLDER, { recursive: true });
if (!existsSync(`${BIN}/pip`)) run('python3', '-m', 'venv', `${FOLDER}/venv`);
run(`${BIN}/pip`, 'install', '--quiet', '--disable-pip-version-check', '-r', 'test/spark/requirements.txt');

if (!existsSync(JAR)) {
  if (existsSync(DEBIAN_JAR)) {
    copyFileSync(DEBIAN_JAR, JAR);
  } else if (has('mvn')) {
    const artifact = `-Dartifact=org.postgresql:postgresql:${JDBC_VERSION}`;
    run('mvn', '--quiet', '--batch-mode', 'dependency:copy', artifact, `-DoutputDirectory=${FOLDER}`);
    renameSync(`${FOLDER}/postgresql-${JDBC_VERSION}.jar`, JAR);
  } else {
    stop("The Spark tests need Postgres's JDBC driver. Install Maven, or Debian's libpostgresql-jdbc-java.");
  }
}

run(`${BIN}/mypy`, '--strict', '--cache-dir', `${FOLDER}/mypy`, ...PYTHON_FILES);
