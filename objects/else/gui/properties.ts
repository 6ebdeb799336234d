/** ELSE's controls are saved as a row of numbers and names, or typed with flags. */
import type { Atom, Atoms, Box } from '../../../runtime/authoring/index.ts';

export const NAME_MESSAGES = {
  'send NAME': 'Also sends to this name; "empty" for none.',
  'receive NAME': 'Listens to this name.',
};

/** The words after a flag, up to the next one. */
export function flagValues({ args }: Box, name: string): Atoms | undefined {
  const start = args.indexOf(`-${name}`) + 1;
  const end = args.findIndex((atom, i) => i >= start && typeof atom === 'string' && atom.startsWith('-'));
  return start > 0 ? args.slice(start, end < 0 ? undefined : end) : undefined;
}

export const flagValue = (box: Box, name: string): Atom | undefined => flagValues(box, name)?.[0];

/** Reads a property from its place in the saved row, or else from its flag. A flag with no value gives 1. */
export function propertiesOf(box: Box): (place: number, flag: string, index?: number) => Atom | undefined {
  const isSaved = typeof box.args[0] === 'number';
  return (place, flag, index = 0) => {
    const values = flagValues(box, flag);
    return isSaved ? box.args[place] : values && (values[index] ?? 1);
  };
}

export const shownName = (atom: Atom | undefined): string | undefined =>
  typeof atom === 'string' && atom !== 'empty' ? atom : undefined;
