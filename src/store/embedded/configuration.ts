import { usableMegabytes } from '../../pool/machine.js';
import { PORT } from './layout.js';

/** Command-line settings for `postgres`. fsync and synchronous commits stay on: an acknowledged write is on disk. */
export function serverArguments(): string[] {
  const megabytes = usableMegabytes();
  const share = (fraction: number, least: number, most: number) =>
    `${Math.round(Math.min(most, Math.max(least, megabytes * fraction)))}MB`;
  const settings = {
    listen_addresses: '',
    port: PORT,
    // The cluster's own folder, by a name that is never too long.
    unix_socket_directories: '.',
    max_connections: 200,
    // Ends the query of a process that was killed, and so frees its locks.
    client_connection_check_interval: '1s',

    // Most of the memory is left to training.
    shared_buffers: share(1 / 24, 32, 1024),
    maintenance_work_mem: share(1 / 32, 32, 512),
    work_mem: share(1 / 256, 4, 64),
    // Containers have only 64 MB of the default kind.
    dynamic_shared_memory_type: 'sysv',

    // Bulk loads: few checkpoints, and no log written for replicas.
    wal_level: 'minimal',
    max_wal_senders: 0,
    max_wal_size: '2GB',
    checkpoint_timeout: '15min',
    random_page_cost: 1.1,
    jit: 'off',

    // Statements and their details may hold review text.
    log_min_error_statement: 'panic',
    log_error_verbosity: 'terse',
    log_checkpoints: 'off',
  };
  return Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
}
