/** For the commands that look at a patch without running it. */
import type { InspectOptions } from '../../tools/inspect/inspection.ts';
import type { PatchSource } from '../../engine/patch/options.ts';
import { loadCatalogue } from '../../hosts/node/catalogue.ts';
import { NodeEnvironment } from '../../hosts/node/environment.ts';
import { type PatchFlags, patchSettingsOf } from './flags.ts';
import { report } from './terminal.ts';

export async function inspectOptionsOf({ file }: PatchSource, flags: PatchFlags): Promise<InspectOptions> {
  const settings = patchSettingsOf(flags);
  return {
    ...settings,
    catalogue: await loadCatalogue(flags.objects),
    environment: new NodeEnvironment({ ...settings, patch: file }),
    onWarning: report,
  };
}
