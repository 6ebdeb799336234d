import type { Family, LibraryPatch, ObjectDeclaration } from '../../authoring/declaration.ts';
import { structure } from './structure/index.ts';

/** The families to document: those given and the engine's own, without the boxes that have no name to type. */
export function listObjects(families: readonly Family[]): Family[] {
  return [...families, structure]
    .map((family) => ({ ...family, objects: family.objects.filter(({ name }) => !name.startsWith('#')) }))
    .filter(({ objects, patches = [] }) => objects.length + patches.length > 0);
}

/** The objects that an engine knows, by name. A later family's object replaces an earlier one's. */
export class Catalogue {
  readonly objects = new Map<string, ObjectDeclaration>();
  readonly patches = new Map<string, LibraryPatch>();

  constructor(families: readonly Family[]) {
    for (const { objects, patches = [] } of [...families, structure]) {
      for (const object of objects) {
        for (const name of [object.name, ...(object.aliases ?? [])]) this.objects.set(name, object);
      }
      for (const patch of patches) this.patches.set(patch.name, patch);
    }
  }

  names(): string[] {
    return [...this.objects.keys(), ...this.patches.keys()].filter((name) => !name.startsWith('#'));
  }
}
