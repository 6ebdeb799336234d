import { catalogue } from '../../objects/index.ts';
import { listLibraries, objectsOf } from '../../runtime/tools/reference/reference.ts';

/** Every declaration, under the name that reaches it whatever other libraries there are. */
export const allObjects = listLibraries(catalogue).flatMap((library) => {
  const isExternal = library.rank === 'external';
  const full = (name) => (isExternal ? `${library.name}/${name}` : name);
  const all = library.families().flatMap(objectsOf);
  return all.map((object) => ({ ...object, isExternal, name: full(object.name), aliases: object.aliases?.map(full) }));
});
