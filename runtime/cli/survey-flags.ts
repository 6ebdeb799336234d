/** For the commands that look at a patch without running it. */
import type { SurveyOptions } from '../convert/survey.ts';
import type { PatchSource } from '../engine/options.ts';
import { loadCatalogue } from '../node/catalogue.ts';
import { NodeEnvironment } from '../node/environment.ts';
import { type PatchFlags, patchSettingsOf } from './flags.ts';
import { report } from './terminal.ts';

export async function surveyOptionsOf({ file }: PatchSource, flags: PatchFlags): Promise<SurveyOptions> {
  const settings = patchSettingsOf(flags);
  return {
    catalogue: await loadCatalogue(flags.objects),
    environment: new NodeEnvironment({ ...settings, patch: file }),
    keepGoing: settings.keepGoing,
    limits: settings.limits,
    onWarning: report,
  };
}
