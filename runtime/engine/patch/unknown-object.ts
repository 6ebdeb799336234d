/** Explains a name that means nothing. */
import { suggestion } from '../../../parser/nearest.ts';
import { formatWord } from '../../../parser/words.ts';
import { baseName } from '../../authoring/paths.ts';
import { BoxFault } from './arguments.ts';
import { originOf, startsPrograms } from './foreign-names.ts';
import type { LiveCanvas } from './live-canvas.ts';

const outwards = (canvas: LiveCanvas): LiveCanvas[] => [canvas, ...(canvas.parent ? outwards(canvas.parent) : [])];

/** Declared folders and libraries that are not there, which matter only now that an object is missing. */
function missingDeclarations(canvas: LiveCanvas): string[] {
  const { environment, catalogue } = canvas.context;
  function isMissing(folder: string): boolean {
    try {
      return environment.stat !== undefined && !environment.stat(folder);
    } catch {
      // It may not be read, which is said apart.
      return false;
    }
  }
  return outwards(canvas).flatMap(({ declaredPaths, missingLibraries }) => [
    ...[...declaredPaths]
      .filter(([path, folders]) => !catalogue.library(baseName(path)) && folders.every(isMissing))
      .map(([path]) => `The declared folder ${path} does not exist.`),
    ...[...missingLibraries].map((name) => `The patch declares the library ${name}, which tildeflow lacks.`),
  ]);
}

function likeliestCause(canvas: LiveCanvas, name: string): string {
  const { catalogue } = canvas.context;
  if (startsPrograms(name)) {
    return 'It starts another program or runs a script, which tildeflow never lets a patch do. With --keep-going, the rest of the patch runs.';
  }
  const [, prefix = '', rest = ''] = /^([^/]+)\/(.+)$/.exec(name) ?? [];
  const library = catalogue.library(prefix);
  if (library) return suggestion(rest, library.names()) ?? `tildeflow's ${library.name} has no [${rest}].`;
  const defined = canvas.scopes().flatMap(({ tree }) => [...tree.definitions.keys()]);
  const elsewhere = `There is no ${name}.patch or ${name}.pd beside the patch or on --path.`;
  const origin = originOf(name);
  if (origin) return `It looks like an object of ${origin}, and tildeflow lacks it. ${elsewhere}`;
  return suggestion(name, [...defined, ...catalogue.names()]) ?? elsewhere;
}

/** Where a name was not looked for, as sentences. */
export function placesPassedOver(canvas: LiveCanvas, name: string): string[] {
  const refusal = canvas.context.sources.refusalFor(name, canvas.searchFolders());
  return [...(refusal ? [`A folder was passed over: ${refusal.message}`] : []), ...missingDeclarations(canvas)];
}

export function unknownObject(canvas: LiveCanvas, name: string): BoxFault {
  const hint = [likeliestCause(canvas, name), ...placesPassedOver(canvas, name).reverse()].join(' ');
  return new BoxFault(`unknown object "${formatWord(name)}"`, hint);
}
