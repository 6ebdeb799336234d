import { PatchError } from '../../../parser/diagnostic.ts';
import { defineLibrary, type Library, type ObjectDeclaration } from '../../authoring/declaration.ts';

/** An AudioWorklet cannot call `import()`, so a module added to it leaves a user's objects under this global key. */
const MODULES_KEY = 'tildeflow.modules';

const modules = () => ((globalThis as Record<symbol, Map<string, unknown>>)[Symbol.for(MODULES_KEY)] ??= new Map());

function isDeclaration(value: unknown): value is ObjectDeclaration {
  const { kind, name } = Object(value) as Partial<ObjectDeclaration>;
  return (kind === 'signal' || kind === 'control') && typeof name === 'string';
}

/** The objects that a user's module exports, singly or in arrays. */
export function userLibrary(title: string, exported: unknown): Library {
  const objects = [
    ...new Set(
      Object.values(Object(exported) as object)
        .flat()
        .filter(isDeclaration),
    ),
  ];
  if (objects.length > 0) return defineLibrary({ name: title, rank: 'user' }, [{ title, objects }]);
  const message = `${title} exports nothing made by defineSignal or defineControl`;
  throw new PatchError([{ severity: 'error', message }]);
}

/** The objects of a module that was added to this worklet. */
export const addedLibrary = (url: string): Library => userLibrary(url, modules().get(url));

/** What `addObjects` does, for a worklet that runs on this thread. */
export const keepObjects = (url: string, exported: unknown): void => void modules().set(url, exported);

/** Runs a module of the given text in a context's worklet. */
export async function addText(context: BaseAudioContext, text: string): Promise<void> {
  const url = URL.createObjectURL(new Blob([text], { type: 'text/javascript' }));
  try {
    await context.audioWorklet.addModule(url);
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** Has a context's worklet import a user's module, for `addedLibrary`. */
export const addObjects = (context: BaseAudioContext, url: string): Promise<void> =>
  addText(
    context,
    `import * as exported from ${JSON.stringify(url)};
     (globalThis[Symbol.for('${MODULES_KEY}')] ??= new Map()).set(${JSON.stringify(url)}, exported);`,
  );
