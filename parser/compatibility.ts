/** Which Pd a file follows. Versions are counted as Pd counts them: 0.56 is 56. */
import type { PatchTree, Word } from './tree.ts';

export const COMPATIBILITY = 'compatibility';
export const NEWEST_PD = 56;
/** The patch language keeps the sound of this Pd. */
export const PD_OF_PATCHES = 53;

/** A version of Pd, or the patch language's own rules. */
export type Dialect = number | 'patch';

export const USUAL_DIALECT: Readonly<Record<PatchTree['format'], Dialect>> = { pd: NEWEST_PD, patch: 'patch' };

/** Whether a value is written as a version of Pd, such as 0.53. */
export const isPdVersion = (value: unknown): value is number => typeof value === 'number' && value >= 0.1 && value < 1;

export const versionOf = (written: number): number => Math.round(written * 100);

export function dialectOf(word: Word | undefined): Dialect | undefined {
  return word === 'patch' ? word : isPdVersion(word) ? versionOf(word) : undefined;
}

export const statedDialect = ({ directives }: PatchTree): Dialect | undefined =>
  dialectOf(directives.findLast(([kind]) => kind === COMPATIBILITY)?.[1]);

/** What a file of that format must state to be in that dialect, if anything. */
export function statementOf(dialect: Dialect, format: PatchTree['format']): Word[] | undefined {
  if (dialect === USUAL_DIALECT[format]) return undefined;
  return [COMPATIBILITY, dialect === 'patch' ? dialect : dialect / 100];
}
