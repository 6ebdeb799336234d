import type { Atoms } from '../../../runtime/authoring/index.ts';

export type Flags = ReadonlyMap<string, Atoms>;

/** Each flag without its dash, and what follows it: `n` for a number of 0 or more, `s` for a symbol. */
export type FlagSyntax = Readonly<Record<string, string>>;

export const TYPE_FLAGS: FlagSyntax = { wave: '', aiff: '', caf: '', next: '', nextstep: '' };

/** Splits `flags… file names…`. */
export function parseFileMessage(atoms: Atoms, syntax: FlagSyntax): { flags: Flags; file: string; names: Atoms } {
  const flags = new Map<string, Atoms>();
  let at = 0;
  for (let word = atoms[at]; typeof word === 'string' && word.startsWith('-'); word = atoms[at]) {
    at++;
    if (word === '--') break;
    const flag = word.slice(1);
    if (!Object.hasOwn(syntax, flag)) {
      throw new Error(`there is no flag ${word}; there are -${Object.keys(syntax).join(', -')}`);
    }
    const kinds = [...syntax[flag]];
    const values = atoms.slice(at, (at += kinds.length));
    const fits = (kind: string, index: number) => {
      const value = values[index];
      return kind === 's' ? typeof value === 'string' : typeof value === 'number' && value >= 0 && value < Infinity;
    };
    if (!kinds.every(fits)) {
      throw new Error(
        `${word} takes ${kinds.map((kind) => (kind === 's' ? 'a letter' : 'a number of 0 or more')).join(', ')}`,
      );
    }
    flags.set(flag, values);
  }
  const file = atoms[at];
  if (typeof file !== 'string') throw new Error('a file name is missing');
  return { flags, file, names: atoms.slice(at + 1) };
}

export function countOf(flags: Flags, flag: string): number | undefined {
  const value = flags.get(flag)?.[0];
  return typeof value === 'number' ? Math.floor(value) : undefined;
}
