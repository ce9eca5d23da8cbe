import { randomBytes } from 'node:crypto';
import { Command } from 'commander';
import { ShopError } from '../../domain.js';
import { type Account, changeAccount, findAccount, listAccounts } from '../../store/access/accounts.js';
import { formatTable, printNote, printResult } from '../output.js';
import { withDatabase } from '../with-database.js';

const JSON_FLAG = ['--json', 'print the result as JSON'] as const;

function describeAccounts({ accounts }: { accounts: Account[] }): string {
  if (accounts.length === 0) return 'There are no accounts. `alsobought serve` prints the link that makes the first.';
  return formatTable([
    ['e-mail', 'role', 'made'],
    ...accounts.map(({ email, role, createdAt }) => [email, role, createdAt.slice(0, 10)]),
  ]);
}

async function resetPassword(given: string, flags: { json?: boolean }): Promise<void> {
  const { hashPassword } = await import('../../access/passwords.js');
  const { forgetAttempts } = await import('../../store/access/sign-in-attempts.js');
  const [email, password] = [given.trim().toLowerCase(), randomBytes(12).toString('hex')];
  await withDatabase(async (db) => {
    const account = await findAccount(db, email);
    if (!account)
      throw new ShopError('account_not_found', 'That address has no account. `alsobought accounts list` shows them.');
    await changeAccount(db, account.id, { passwordHash: await hashPassword(password) });
    await forgetAttempts(db);
  });
  printNote('The account is signed out everywhere. Sign in with this password, and change it on the Accounts page.');
  printResult({ email, password }, flags, () => password);
}

export function accountsCommand(): Command {
  const accounts = new Command('accounts').description("list the dashboard's accounts, and reset a forgotten password");
  accounts
    .command('list')
    .description('show the accounts')
    .option(...JSON_FLAG)
    .action(async (flags: { json?: boolean }) => {
      printResult({ accounts: await withDatabase((db) => listAccounts(db.pool)) }, flags, describeAccounts);
    });
  accounts
    .command('reset-password')
    .description('give an account a new, random password and show it, once')
    .argument('<email>', "the account's address")
    .option(...JSON_FLAG)
    .action(resetPassword);
  return accounts;
}
