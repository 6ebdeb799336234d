/** Cold inlets for objects whose handlers are plain JavaScript. */
import { type Atoms, floatOf, type Methods } from '../../runtime/authoring/index.ts';

/** Numbers that the arguments start off, in order, and an inlet that sets each. */
export function heldFloats<Name extends string>(
  args: Atoms,
  defaults: Readonly<Record<Name, number>>,
): [held: Record<Name, number>, inlets: Methods[]] {
  const held: Record<Name, number> = { ...defaults };
  const inlets = (Object.keys(defaults) as Name[]).map((name, index): Methods => {
    held[name] = floatOf(args[index], defaults[name]);
    return { float: (value) => void (held[name] = value) };
  });
  return [held, inlets];
}
