/** What the training process and its parent tell each other. */
import type pg from 'pg';
import type { TrainingProgress } from '../../store/models/training-records.js';
import type { TrainingSettings } from '../settings.js';

/** Sent over the IPC channel, since it holds the database's password. */
export interface TrainingRequest {
  id: number;
  connection: pg.ClientConfig;
  embedded: boolean;
  settings: TrainingSettings;
  parentPid: number;
  /** The process's temporary folder. The parent removes it, since a killed process cannot. */
  scratch: string;
}

export interface Failure {
  code: string;
  reason: string;
}

export type ChildMessage = { state: TrainingProgress } | { failure: Failure };

/** The watchdog's last words, on standard error, where V8 and the C++ runtime write theirs. */
export const OVER_MEMORY_LIMIT = 'over the memory limit';
