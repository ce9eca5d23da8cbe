import { Argument, Command, InvalidArgumentError } from 'commander';
import { isPrivateEnough } from '../../settings/platforms.js';
import { PLATFORMS, type Platform } from '../../store/platforms/changes.js';

function serverAddress(text: string): string {
  const url = isPrivateEnough(text) ? new URL(text) : undefined;
  if (!url || url.username || url.search || /['{}]/.test(url.href)) {
    throw new InvalidArgumentError('Give an HTTPS address, such as https://recs.shop.example.');
  }
  return [url.origin, ...url.pathname.split('/').filter(Boolean)].join('/');
}

export function connectCommand(): Command {
  return new Command('connect')
    .description('set up a shop: register its webhooks, load its products and orders, train, and print what to paste')
    .addArgument(new Argument('<platform>', "the shop's platform").choices(PLATFORMS))
    .option(
      '--url <address>',
      'where the shop and its visitors reach this server; needed the first time',
      serverAddress,
    )
    .option('--json', 'print the result as JSON')
    .action(async (platform: Platform, flags: { url?: string; json?: boolean }) => {
      const { connect } = await import('../connect.js');
      await connect(platform, flags);
    });
}
