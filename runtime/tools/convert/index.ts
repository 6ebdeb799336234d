/** Turns `.pd` into `.patch` and back, leaving our render as it was. */
import { baseName } from '../../authoring/paths.ts';
import type { PatchSource } from '../../engine/patch/options.ts';
import { Survey, type SurveyOptions } from '../inspect/inspection.ts';
import { toPatch } from './to-patch.ts';
import { type PdFiles, toPd } from './to-pd.ts';

export interface Conversion extends PdFiles {
  /** The abstractions that the result still looks for as files of their own. */
  readonly needs: readonly string[];
}

/** The extension of `output` picks the format. Throws a `PatchError` if the patch has errors. */
export function convert(source: PatchSource, output: string, options: SurveyOptions): Conversion {
  return Survey.of(source, options, (survey) => {
    const others = survey.world.sources.files.slice(1);
    if (!/\.pd$/i.test(output)) {
      const inner = [...(survey.canvasOf(survey.tree)?.descendants() ?? [])].flatMap(
        ({ children }) => children[0] ?? [],
      );
      const folded = new Set(inner.flatMap(({ tree }) => (tree.nesting ? tree.at.file : [])));
      return { text: toPatch(survey), companions: new Map(), needs: others.filter((file) => !folded.has(file)) };
    }
    const files = toPd(survey, baseName(output).slice(0, -'.pd'.length), options.onWarning);
    return { ...files, needs: others.filter((file) => file.endsWith('.pd')) };
  });
}
