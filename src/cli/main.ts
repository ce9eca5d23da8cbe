#!/usr/bin/env node
import { inspect } from 'node:util';
import { CommanderError } from 'commander';
import { ShopError } from '../domain.js';
import { loadEnvFile } from '../settings/env-file.js';
import { codeOf, explainFault } from '../store/connection/faults.js';
import { compileMissingAddons } from './addons.js';
import { printable, printNote } from './output.js';

/** Prints a failure and gives the exit status: 1 failed, 2 wrong usage. Only a bug of ours gets a stack trace. */
function report(fault: unknown): number {
  if (fault instanceof CommanderError) return fault.exitCode === 0 ? 0 : 2;
  const isAbort = fault instanceof Error && fault.name === 'AbortError' && fault.cause instanceof ShopError;
  const error = explainFault(isAbort ? fault.cause : fault);
  if (error instanceof ShopError || (error instanceof Error && 'syscall' in error)) {
    printNote(`error: ${error.message.split('\n').map(printable).join('\n')}`);
  } else {
    printNote(inspect(error));
  }
  return codeOf(error) === 'usage' ? 2 : 1;
}

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : report(error)));
process.stderr.on('error', () => {});

try {
  loadEnvFile();
} catch (error) {
  printNote(`warning: .env cannot be read (${codeOf(error)}), so its settings are not used.`);
}

if (!compileMissingAddons()) process.exit(1);

try {
  const { createProgram } = await import('./program.js');
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
