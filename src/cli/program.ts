import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { accountsCommand } from './commands/accounts.js';
import { audienceCommand } from './commands/audience.js';
import { backupCommand, restoreCommand } from './commands/backup.js';
import { connectCommand, disconnectCommand } from './commands/connect.js';
import { evaluateCommand } from './commands/evaluate.js';
import { demoCommand } from './commands/demo.js';
import { generateCommand } from './commands/generate.js';
import { exportCommand } from './commands/export.js';
import { importCommand } from './commands/import.js';
import { keysCommand } from './commands/keys.js';
import { mailingCommand } from './commands/mailing.js';
import { migrateCommand } from './commands/migrate.js';
import { predictCommand } from './commands/predict.js';
import { profileCommand, recommendCommand } from './commands/recommend.js';
import { serveCommand } from './commands/serve.js';
import { similarCommand } from './commands/similar.js';
import { statsCommand } from './commands/stats.js';
import { syncCommand } from './commands/sync.js';
import { trainCommand } from './commands/train.js';
import { tuneCommand } from './commands/tune.js';

const COMMANDS = [
  // In the order of --help.
  demoCommand,
  serveCommand,
  connectCommand,
  disconnectCommand,
  syncCommand,
  importCommand,
  trainCommand,
  recommendCommand,
  similarCommand,
  predictCommand,
  mailingCommand,
  audienceCommand,
  evaluateCommand,
  tuneCommand,
  statsCommand,
  profileCommand,
  generateCommand,
  exportCommand,
  accountsCommand,
  keysCommand,
  backupCommand,
  restoreCommand,
  migrateCommand,
];

export function createProgram(): Command {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  const { version, description } = JSON.parse(manifest) as { version: string; description: string };
  const program = new Command('alsobought').description(description).version(version).enablePositionalOptions();
  for (const command of COMMANDS) program.addCommand(command());
  throwOnWrongUsage(program);
  return program;
}

function throwOnWrongUsage(command: Command): void {
  command.exitOverride().showHelpAfterError('Add --help to see the usage.');
  command.commands.forEach(throwOnWrongUsage);
}
