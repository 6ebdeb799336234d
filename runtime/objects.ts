/** What a user's own object is declared with: the part of the built-in objects' interface that will not change. */
import * as storage from './dsp/kernel/storage.ts';
import type { DelayLine, Table } from './dsp/kernel/storage.ts';

export { control, defineControl, defineSignal, dual, signal } from './authoring/declaration.ts';
export type { ObjectDeclaration } from './authoring/declaration.ts';
export type { Atom, Atoms } from './authoring/messages.ts';
export {
  abs,
  add,
  and,
  clamp,
  div,
  double,
  eq,
  floor,
  ge,
  gt,
  le,
  lt,
  max,
  min,
  mul,
  ne,
  neg,
  not,
  or,
  round,
  select,
  single,
  sqrt,
  sub,
} from './dsp/kernel/real.ts';
export type { Mask, Num, Real } from './dsp/kernel/real.ts';
export { cell, feedback, previous, setting, state } from './dsp/kernel/state.ts';
export { cos, exp, log, pow, sin, tan, tanh } from '../objects/shared/dsp/index.ts';
export type { DelayLine, Table };
export const delayLine: (length: number) => DelayLine = storage.delayLine;
export const table: (contents: ArrayLike<number> | number) => Table = storage.table;
