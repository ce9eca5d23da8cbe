/** The names inside a data folder. */
export const CLUSTER_FOLDER = 'postgres';
export const RUN_FOLDER = 'run';
export const LOG_FILE = 'postgres.log';

/** Postgres opens no TCP port: the number only names its socket, which lies in the cluster's private folder. */
export const PORT = 5432;
export const SOCKET_FILE = `.s.PGSQL.${PORT}`;
export const SUPERUSER = 'alsobought';
