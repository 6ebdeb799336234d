/** Objects made of any number of like members, whose settings are given as lists and glide to new values. */
import {
  type Atoms,
  cell,
  div,
  floatOf,
  max,
  mul,
  type ObjectDeclaration,
  type Ports,
  type Real,
  setting,
  type SignalBox,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { type Flags, type Messages, multichannelObject } from './declare.ts';
import { sumOf } from './kernels.ts';
import { type Choice, isSet, recompiling, setAndRecompile } from './modes.ts';
import { numbersOf, times } from './numbers.ts';

const MOST_MEMBERS = 256;
const USUAL_RAMP = 10;
const COUNT = cell('members', 'i32');

interface Bank<Mode extends string> {
  readonly name: string;
  readonly help: string;
  readonly example: string;
  /** Each list's help, and its value for a member that it does not reach. All banks also have `amp`. */
  readonly lists: Readonly<Record<string, readonly [help: string, fallback: number]>>;
  readonly flags?: Flags;
  readonly inlets: Ports;
  readonly outlets: Ports;
  readonly mode?: { readonly choice: Choice<Mode>; readonly messages: Flags };
  /** One member's outlets, from the inlets and its value in each list. */
  member(values: Readonly<Record<string, Real>>, rate: number, mode: Mode | undefined): Real[];
}

const glideCells = (list: string, member: number) =>
  (['target', 'remaining', 'slope'] as const).map((part) => cell(`${list} ${member} ${part}`, 'f64'));

/** A straight line to the target: target − slope·(milliseconds remaining), before or after this sample's step. */
export function gliding(list: string, member: number, rate: number, when: 'before' | 'after' = 'after'): Real {
  const [target, remaining, slope] = glideCells(list, member);
  const left = state(remaining);
  const stepped = left.set(max(0, sub(left.value, 1000 / rate)));
  return single(sub(setting(target), mul(setting(slope), when === 'before' ? left.value : stepped)));
}

export function glideTo(box: SignalBox, list: string, member: number, value: number, milliseconds: number): void {
  const [target, remaining, slope] = glideCells(list, member).map((key) => box.cell(key));
  const now = target.get() - slope.get() * remaining.get();
  target.set(value);
  remaining.set(milliseconds > 0 ? milliseconds : 0);
  slope.set(milliseconds > 0 ? (value - now) / milliseconds : 0);
}

export function bank<Mode extends string>(object: Bank<Mode>): ObjectDeclaration {
  const { name, help, example, inlets, outlets, mode } = object;
  const lists: Bank<Mode>['lists'] = { ...object.lists, amp: ["Each member's level.", 1] };
  const forms = {
    ...Object.fromEntries(Object.entries(lists).map(([list, [meaning]]) => [`${list} N…`, meaning])),
    'ramp MS…': 'The time that each member takes to reach a new value.',
    'rampall MS': `The same for all. Default: ${USUAL_RAMP}.`,
  };
  return multichannelObject({
    name,
    help,
    example,
    flags: {
      ...Object.fromEntries(Object.keys(forms).map((form) => [`-${form}`, 'As the message.'])),
      '-mc': 'As `mc 1`.',
      ...object.flags,
    },
    args: 'freq' in inlets ? ['freq'] : [],
    inlets,
    outlets,
    attributes: { mc: { help: 'Unless 0, each member has its own channel. Otherwise it gives their mean.' } },
    messages: { ...forms, ...mode?.messages },
    create(box) {
      const count = box.cell(COUNT);
      let [ramps, usualRamp, known] = [[] as number[], USUAL_RAMP, 0];
      const setList = (list: string) => (atoms: Atoms) => {
        const values = numbersOf(atoms.slice(0, MOST_MEMBERS));
        if (atoms.length > MOST_MEMBERS) box.warn(`it has at most ${MOST_MEMBERS} members`);
        for (; known < values.length; known++) {
          // As in ELSE, a new member glides in from 0 at full level.
          for (const [other, [, fallback]] of Object.entries(lists)) {
            glideTo(box, other, known, other === 'amp' ? 1 : 0, 0);
            glideTo(box, other, known, fallback, USUAL_RAMP);
          }
        }
        values.forEach((value, k) => glideTo(box, list, k, value, ramps[k] ?? usualRamp));
        setAndRecompile(box, count, values.length);
      };
      const messages: Messages = {
        ...Object.fromEntries(Object.keys(lists).map((list) => [list, setList(list)])),
        ...('partial' in lists && { ratio: setList('partial') }),
        ...recompiling(box, 'mc'),
        ...mode?.choice.messages(box),
        ramp: (atoms) => void (ramps = numbersOf(atoms)),
        rampall: ([time]) => void ([ramps, usualRamp] = [[], floatOf(time)]),
      };
      return {
        inlets: [{ messages }],
        channels: () => (isSet(box, 'mc') ? Math.max(count.get(), 1) : 1),
      };
    },
    variant: (box) => ({ count: box.cell(COUNT).get(), isApart: isSet(box, 'mc'), mode: mode?.choice.of(box) }),
    kernel(inputs, { rate, variant }) {
      const shared = Object.keys(inlets).map((inlet) => [inlet, inputs[inlet][0]] as const);
      const members = times(variant.count, (k) => {
        const values = Object.fromEntries([
          ...shared,
          ...Object.keys(lists).map((list) => [list, gliding(list, k, rate)] as const),
        ]);
        return object.member(values, rate, variant.mode).map((y) => mul(single(y), values.amp));
      });
      return Object.keys(outlets).map((_, outlet) => {
        const parts = members.map((member) => member[outlet]);
        return variant.isApart && parts.length > 0 ? parts : [div(sumOf(parts), Math.max(parts.length, 1))];
      });
    },
  });
}
