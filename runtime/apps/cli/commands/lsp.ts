import { type Command, Option } from 'commander';
import { loadCatalogue } from '../../../hosts/node/catalogue.ts';
import { serve } from '../../lsp/server.ts';
import { type PatchFlags, patchSettingsOf, withExamples, withFindingFlags, withObjectsFlag } from '../flags.ts';

async function lsp(flags: PatchFlags): Promise<void> {
  await serve(await loadCatalogue(flags.objects), patchSettingsOf(flags));
}

export function define(command: Command): void {
  command
    .option('--stdio', 'talk on stdin and stdout, which is the only way')
    // Clients add this, and the protocol's library reads it.
    .addOption(new Option('--clientProcessId <pid>').hideHelp());
  withExamples(withObjectsFlag(withFindingFlags(command)).action(lsp), 'lsp --stdio', 'lsp --stdio --path ~/patches');
}
