/** Boxes that a person would work by hand. With no screen, `check` lists them, and `--set` and `send` work them. */
import { distinctNumber } from '../../parser/words.ts';
import type { Box, Instance } from './box.ts';
import type { Atoms } from './messages.ts';

export interface Control {
  /** One lower-case word, such as `toggle`, `bang`, `slider`, `radio` or `number`. It starts the control's id. */
  readonly kind: string;
  /** The text that is drawn on or beside it, if any. */
  readonly label?: string;
  /** The names that it sends to and listens to, if any. */
  readonly send?: string;
  readonly receive?: string;
  /** From the start of its travel to the end, so it may run downwards. */
  readonly range?: readonly [from: number, to: number];
  /** What it shows now. A button has none. */
  readonly value?: Atoms;
  /**
   * Does what a hand would to give it these values: it sends, even where a message to its inlet would only store.
   * With none, it is a click. To refuse them, it throws an `Error` in words for the user.
   */
  work(values: Atoms): void;
}

export interface ControlInstance extends Instance {
  /** Describes the control as it stands. It is asked only when someone wants to know. */
  control(): Control;
}

/** What `create` returns for a box that is a control. */
export const asControl = <Own extends Instance>(instance: Own, control: () => Control): Own & ControlInstance =>
  Object.assign(instance, { control });

/** The number for a hand to set, or undefined for a click. A hand stops at the ends of the range. */
export function numberByHand(box: Box, values: Atoms, range?: Control['range']): number | undefined {
  const [value] = values;
  if (value === undefined) return undefined;
  if (typeof value !== 'number' || values.length > 1) throw new Error('it takes one number');
  const [least, most] = range ? [Math.min(...range), Math.max(...range)] : [-Infinity, Infinity];
  const reached = Math.fround(Math.min(Math.max(value, least), most));
  if (reached !== Math.fround(value))
    box.warn(`it stops at ${distinctNumber(reached)}, short of ${distinctNumber(value)}`);
  return reached;
}
