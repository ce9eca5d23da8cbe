import { Command } from 'commander';
import { fromFile } from '../batch/asked.js';
import { addOutputFlags, type OutputFlags } from '../batch/flags.js';

export function predictCommand(): Command {
  const command = new Command('predict')
    .description('predict ratings, as CSV with the columns user_id,item_id,prediction')
    .argument('<file>', 'pairs, in the columns user_id and item_id; - is standard input');
  return addOutputFlags(command).action(async (file: string, flags: OutputFlags) => {
    const { writeBatch } = await import('../batch/write-batch.js');
    await writeBatch({ kind: 'predict' }, fromFile(file, ['user', 'item']), flags);
  });
}
