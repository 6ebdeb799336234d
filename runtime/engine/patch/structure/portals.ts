/** The boxes that give a subpatch or abstraction its ports. */
import type { Instance } from '../../../authoring/box.ts';
import { type Argument, control, defineControl, defineSignal, signal } from '../../../authoring/declaration.ts';
import { declared, forwardingTo, type Methods, type Receiver, type Value } from '../../../authoring/messages.ts';
import { receiverOf } from '../../messages/dispatch.ts';
import { FanOut } from '../../messages/fan-out.ts';
import type { LiveBox } from '../live-box.ts';
import type { LiveCanvas } from '../live-canvas.ts';
import { parameterCell } from '../signal-state.ts';

export interface Portal extends Instance {
  readonly side: 'inlet' | 'outlet';
  /** Where messages from outside go. */
  readonly entrance?: Receiver;
  /** The holder's outlet. */
  readonly exit?: FanOut;
}

export const RESAMPLING_WORDS: readonly string[] = ['hold', 'lin', 'linear', 'pad', 'fwd'];
/** The float that `[inlet~]` gives while no signal comes from outside. */
export const INLET_FLOAT = parameterCell('outside');

export function portalOf({ instance }: LiveBox): Portal | undefined {
  return instance && 'side' in instance ? (instance as Portal) : undefined;
}

export const isSignalPortal = (box: LiveBox): boolean => box.declaration?.kind === 'signal';

const EXAMPLE = `patch quieter {
  [inlet~] -> level -> [outlet~]
  level = [*~ 0.1]
  amount = [inlet amount]
  amount -> level.1, [outlet]
}
box = [osc~ 440] -> [quieter]
box => [dac~]`;

const NAME: Argument = { name: 'name', type: 'any', help: 'Names the port, for cords such as `box.name`.' };
const METHOD: Argument = { name: 'method', type: 'any', help: 'How `block~` upsamples: `hold`, `lin` or `pad`.' };
const ROLE: Argument = {
  name: 'role',
  type: 'any',
  help: 'After a name: `=>` passes over a `monitor`, and takes a `spare` only if every outlet has an inlet.',
};

const exitOf = (box: unknown) => new FanOut((box as LiveBox).context.budget);

export const portals = [
  defineControl({
    name: 'inlet',
    help: 'A message inlet of the subpatch or abstraction that it is in.',
    example: EXAMPLE,
    args: [NAME],
    inlets: {},
    outlets: { out: control('Messages from outside.') },
    create: (box): Portal => ({ side: 'inlet', entrance: box.outlets[0] }),
  }),
  defineControl({
    name: 'outlet',
    help: 'A message outlet of the subpatch or abstraction that it is in.',
    example: EXAMPLE,
    args: [NAME],
    inlets: { in: control('Messages to pass out.') },
    outlets: {},
    create(box): Portal {
      const exit = exitOf(box);
      return { side: 'outlet', exit, inlets: [forwardingTo(exit)] };
    },
  }),
  defineSignal({
    name: 'inlet~',
    help: 'A signal inlet of the subpatch or abstraction that it is in.',
    example: EXAMPLE,
    args: [NAME, METHOD],
    inlets: { in: control('A float is what it gives while no signal comes from outside.') },
    outlets: { out: signal('The signal from outside, or else the last float.'), fwd: control('Other messages.') },
    create(box): Portal {
      const [held, others] = [box.cell(INLET_FLOAT), box.outlets[1]];
      const methods: Methods = {
        float: declared((value: Value) => held.set(value)),
        anything(selector, atoms) {
          if (others.isConnected) others.message(selector, atoms);
          else ((box.canvas as LiveCanvas).holder ?? box).warn(`no method for "${selector}"`);
        },
      };
      return { side: 'inlet', inlets: [methods], entrance: receiverOf(methods, box as unknown as LiveBox) };
    },
  }),
  defineSignal({
    name: 'outlet~',
    help: 'A signal outlet of the subpatch or abstraction that it is in.',
    example: EXAMPLE,
    args: [NAME, METHOD, ROLE],
    inlets: { in: signal('The signal to pass out.') },
    outlets: {},
    create: (box): Portal => ({ side: 'outlet', exit: exitOf(box) }),
  }),
];
