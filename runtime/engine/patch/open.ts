import { suggestion } from '../../../parser/nearest.ts';
import { baseName, folderOf } from '../../authoring/paths.ts';
import { openCanvas } from './abstraction.ts';
import { Catalogue, withStructure } from './catalogue.ts';
import { EngineContext } from './context.ts';
import type { LiveCanvas } from './live-canvas.ts';
import type { EngineOptions, PatchSource } from './options.ts';
import { structure } from './structure/index.ts';

export function createContext(options: EngineOptions): EngineContext {
  return new EngineContext(options, new Catalogue(withStructure(options.catalogue, structure)));
}

function checkLibraries(context: EngineContext): void {
  const unknown = context.options.libraries?.find((name) => !context.catalogue.library(name));
  if (unknown === undefined) return;
  const names = context.catalogue.named.map(({ name }) => name);
  context.refuse(`there is no library "${unknown}"`, suggestion(unknown, names) ?? `There are: ${names.join(', ')}.`);
}

/** Builds the boxes of the main patch, with its params as the settings have them. */
export function openPatch(context: EngineContext, source: PatchSource): LiveCanvas {
  checkLibraries(context);
  const { file } = source;
  const origin = {
    name: baseName(file),
    tree: context.sources.open(source),
    own: { args: [], folder: folderOf(file) },
  };
  return openCanvas(context, origin, ({ params }) => {
    for (const [name, atoms] of Object.entries(context.options.set ?? {})) {
      const message = params.get(name)?.offer(atoms.length === 1 ? atoms[0] : atoms.join(' '));
      if (message) context.reporter.report({ severity: 'error', message, at: params.get(name)!.node.at }, true);
    }
  });
}
