/** Objects that slow down the changes of a signal. Each comes with one time, or with one for each direction. */
import {
  add,
  type Atoms,
  type Attribute,
  cell,
  channelOf,
  clamp,
  div,
  double,
  dual,
  eq,
  feedback,
  floatOf,
  ge,
  gt,
  lt,
  type Mask,
  max,
  ne,
  type ObjectDeclaration,
  or,
  type Port,
  type Ports,
  previous,
  type Real,
  select,
  signal,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { signalObject } from '../parts/declare.ts';
import { shapingTone } from '../parts/examples.ts';
import { between, decayFactor, latch, nearest, once, samplesOf } from '../parts/kernels.ts';
import { bent, powered } from './curves.ts';
import { duration } from './gated.ts';

const POSITION = cell('position', 'f64');
const JUMP = cell('jump', 'f32');

interface Follower {
  readonly stem: string;
  readonly help: string;
  readonly limit: (direction: string) => Port;
  readonly example: number;
  /** The attribute that bends its course. */
  readonly shape?: readonly [name: string, attribute: Attribute];
  /** The next output, from the input and the last output. */
  follow(x: Real, last: Real, limitFor: (isRising: Mask) => Real, rate: number, shape: Real): Real;
}

function followerPair({ stem, help, limit, example, shape, follow }: Follower): ObjectDeclaration[] {
  const declared = (name: string, text: string, limits: Ports) =>
    signalObject<string, string>({
      name,
      help: text,
      example: shapingTone(
        '[else/pulse~ 2]',
        `${name} ${Object.keys(limits)
          .map(() => example)
          .join(' ')}`,
      ),
      flags: shape && { [`-${shape[0]} N`]: `As \`${shape[0]}\`.` },
      args: Object.keys(limits),
      inlets: { in: signal('The signal to follow.'), ...limits },
      outlets: { out: signal('The slowed signal.') },
      attributes: shape && { [shape[0]]: shape[1] },
      messages: { reset: 'Jumps to the input.', 'set N…': 'Jumps to a value, or to one for each channel.' },
      create(box) {
        const set = (values: Atoms) => box.cell(POSITION).set(floatOf(channelOf(values, box.channelIndex)));
        return { inlets: [{ messages: { set, reset: () => box.cell(JUMP).set(1) } }] };
      },
      kernel(inputs, { rate }) {
        const position = state(POSITION);
        const last = select(eq(once(JUMP), 0), position.value, inputs.in);
        const limitFor = (isRising: Mask) => inputs.time ?? select(isRising, inputs.up, inputs.down);
        return position.set(follow(inputs.in, last, limitFor, rate, inputs[shape?.[0] ?? 'in']));
      },
    });
  return [
    declared(`${stem}~`, `${help}.`, { time: limit('') }),
    declared(`${stem}2~`, `${help}, with one setting for each direction.`, {
      up: limit(' upwards'),
      down: limit(' downwards'),
    }),
  ];
}

const timeLimit = (direction: string) => duration(`The time that a change${direction} takes.`);

/** A ramp that starts afresh whenever the input changes. `count` is 0 on that sample. */
function ramping(x: Real, last: Real, limitFor: (isRising: Mask) => Real, rate: number) {
  const isNew = or(ne(x, previous(x)), eq(last, x));
  const from = latch(isNew, single(last));
  const isRising = gt(x, from);
  const length = latch(isNew, single(max(0, nearest(samplesOf(limitFor(isRising), rate)))));
  const count = feedback((before) => select(isNew, 0, add(before, 1)), 'f64');
  return { from, isRising, length, count };
}

export const followers = [
  followerPair({
    stem: 'lag',
    help: 'Follows a signal exponentially, to within 60 dB in a given time',
    limit: timeLimit,
    example: 100,
    follow: (x, last, limitFor, rate) => between(x, last, decayFactor(samplesOf(limitFor(ge(x, last)), rate))),
  }),
  followerPair({
    stem: 'slew',
    help: 'Follows a signal at a limited speed',
    limit: (direction) =>
      dual({ help: `The most that it moves${direction} in a second. If negative, there is no limit.` }),
    example: 20,
    follow(x, last, limitFor, rate) {
      const most = div(double(limitFor(gt(x, last))), rate);
      return select(lt(most, 0), x, clamp(x, sub(last, most), add(last, most)));
    },
  }),
  followerPair({
    stem: 'glide',
    help: 'Ramps to each new value of a signal in a given time',
    limit: timeLimit,
    example: 50,
    shape: ['exp', { help: 'The power to which the ramp is raised. A negative one mirrors it.', default: 1 }],
    follow(x, last, limitFor, rate, power) {
      const { from, isRising, length, count } = ramping(x, last, limitFor, rate);
      const t = single(div(add(count, 1), add(length, 1)));
      return select(ge(count, length), x, between(from, x, powered(t, power, isRising)));
    },
  }),
  followerPair({
    stem: 'smooth',
    help: 'Moves to each new value of a signal on a line or an exponential curve',
    limit: timeLimit,
    example: 50,
    shape: ['curve', { help: 'How much the ramp bends. 0 is straight.' }],
    follow(x, last, limitFor, rate, bend) {
      const { from, length, count } = ramping(x, last, limitFor, rate);
      return select(ge(count, length), x, between(from, x, bent(single(div(count, add(length, 1))), bend)));
    },
  }),
].flat();
