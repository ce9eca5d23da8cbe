// Writes docs/reference.md from the commands and settings that the built program declares.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { createProgram } from '../dist/cli/program.js';
import { apiName } from '../dist/settings/define.js';
import { SETTINGS_GROUPS } from '../dist/service/settings.js';

const target = fileURLToPath(new URL('../docs/reference.md', import.meta.url));

const code = (text) => `\`${text}\``;
const prose = (text) => text.replace(/[*<]/g, '\\$&');
const row = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const table = (heading, rows) =>
  rows.length > 0 ? [heading, heading.map(() => '---'), ...rows].map(row).join('\n') : '';

function describeCommand(command) {
  const help = command.createHelp();
  const children = command.commands.filter((child) => help.visibleCommands(command).includes(child));
  const options = command.options.filter((option) => !option.hidden);
  const usage = help.commandUsage(command);
  return [
    `### ${/^alsobought ([^[<]*)/.exec(usage)[1].trim()}`,
    `${code(usage)}: ${prose(command.description().replace(/\.$/, ''))}.`,
    table(
      ['argument or option', 'meaning'],
      [
        ...command.registeredArguments.map((argument) => [
          code(argument.name()),
          prose(help.argumentDescription(argument)),
        ]),
        ...options.map((option) => [code(option.flags), prose(help.optionDescription(option))]),
      ],
    ),
    ...children.flatMap(describeCommand),
  ];
}

function describeGroup({ title, settings }) {
  const defaultOf = (setting) => (setting.default === undefined ? (setting.unset ?? 'none') : code(setting.default));
  const rows = settings.map((setting) => [
    code(setting.name),
    prose(setting.meaning),
    defaultOf(setting),
    setting.stored ? code(apiName(setting)) : '',
  ]);
  return [`### ${title}`, table(['variable', 'meaning', 'default', 'stored as'], rows)];
}

const page = [
  '# Commands and settings',
  '`npm run reference` generates this page from the code.',
  '## Commands',
  'Results go to standard output, as one JSON document with `--json`. Progress and logs go to standard error. The exit status is 0 when done, 1 on failure and 2 for wrong usage. Ctrl-C stops a command safely, and a second Ctrl-C stops it at once.',
  ...createProgram().commands.flatMap(describeCommand),
  '## Settings',
  'Settings are environment variables. An empty one counts as unset. A bad one stops the start with a message that names it. Commands also read the `ALSOBOUGHT_` variables of a `.env` in the current folder. A setting with a name in the last column can be [stored, and changed while the server runs](operations.md#settings).',
  ...SETTINGS_GROUPS.flatMap(describeGroup),
].join('\n\n');
writeFileSync(target, await format(page, { ...(await resolveConfig(target)), filepath: target }));
