/** Turns `.pd` into `.patch` and back, leaving our render as it was. */
import { baseName } from '../../authoring/paths.ts';
import type { PatchSource } from '../../engine/patch/options.ts';
import { PatchInspection, type InspectOptions } from '../inspect/inspection.ts';
import { toPatch } from './to-patch.ts';
import { type PdFiles, toPd } from './to-pd.ts';

export interface Conversion extends PdFiles {
  /** The abstractions that the result still looks for as files of their own. */
  readonly needs: readonly string[];
}

/** The extension of `output` picks the format. Throws a `PatchError` if the patch has errors. */
export function convert(source: PatchSource, output: string, options: InspectOptions): Conversion {
  return PatchInspection.of(source, options, (inspection) => {
    const others = inspection.context.sources.files.slice(1);
    if (!/\.pd$/i.test(output)) {
      const inner = [...(inspection.canvasOf(inspection.tree)?.descendants() ?? [])].flatMap(
        ({ children }) => children[0] ?? [],
      );
      const folded = new Set(inner.flatMap(({ tree }) => (tree.nesting ? tree.at.file : [])));
      return { text: toPatch(inspection), companions: new Map(), needs: others.filter((file) => !folded.has(file)) };
    }
    const files = toPd(inspection, baseName(output).slice(0, -'.pd'.length), options.onWarning);
    return { ...files, needs: others.filter((file) => file.endsWith('.pd')) };
  });
}
