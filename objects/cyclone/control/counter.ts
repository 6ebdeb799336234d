import {
  type Atoms,
  control,
  declared,
  defineControl,
  flow,
  isFloat,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { argument, toInt } from '../../shared/messages.ts';
import { byFloat } from '../parts.ts';
import { Count, DOWN, UP, UP_AND_DOWN } from './count.ts';

export const counter = defineControl({
  name: 'counter',
  help: 'Counts up, down, or up and down between two whole numbers.',
  example: '[loadbang] -> [metro 20] -> [cyclone/counter 1 4] -> [print]',
  args: [argument('range', 'rest', 'MAX, or MIN MAX, or DIRECTION MIN MAX.')],
  inlets: {
    in: control('A bang or a float counts.'),
    direction: control('0 is up, 1 down, 2 up and down; a bang turns round.'),
    next: control('Sets the next count; a bang stands for the minimum.'),
    now: control('Sets the count and sends it; a bang stands for the minimum.'),
    max: control('Sets the maximum; a bang jumps there.'),
  },
  outlets: {
    out: control('The count.'),
    bottom: control('1 on counting down to the minimum, and 0 on leaving it.'),
    top: control('1 on counting up to the maximum, and 0 on leaving it.'),
    rounds: control('How often the maximum has been reached.'),
  },
  attributes: {
    carryflag: { help: '1 has the ends send a bang in place of 1 and 0.' },
    compatmode: { help: '1 has the third and fourth inlets set the minimum too.' },
  },
  messages: {
    'next, inc, dec': 'Counts on, one up, or one down.',
    'up, down, updown': 'Sets the direction.',
    'set N, goto N': 'Sets the next count, if it is in the range.',
    'jam N': 'Sets the count and sends it, if it is in the range.',
    'min N': 'Sets the minimum and jumps there.',
    'setmin N, max N': 'Sets one end.',
    'carrybang, carryint, flags CARRY COMPAT': 'Set the attributes.',
    state: 'Shows the range on the console.',
  },
  create(box) {
    const count = new Count(box);
    const { low, high } = count;
    const whole = (take: (value: Value) => void) => (value: Value) => take(flow.toInt(value));
    const byWhole =
      (take: (value: Value) => void) =>
      ([head]: Atoms<Value>) =>
        take(flow.toInt(isFloat(head) ? head : 0));
    const next = () => count.advance();
    const set = byWhole((value) => flow.when(count.includes(value), () => count.prepare(value)));
    const carryflag = byFloat((value) =>
      toInt(value) >>> 1 ? box.warn('carryflag is 0 or 1') : count.carriesBangs.set(toInt(value)),
    );
    const compatmode = byFloat((value) => count.isAncient.set(toInt(value)));
    const state = () => box.post(`counter: from ${low.current.get()} to ${high.current.get()}`);
    const hot = declared({
      bang: next,
      float: next,
      messages: {
        next,
        set,
        goto: set,
        inc: () => count.advance(1),
        dec: () => count.advance(-1),
        up: () => count.setMode(UP),
        down: () => count.setMode(DOWN),
        updown: () => count.setMode(UP_AND_DOWN),
        jam: byWhole((value) => flow.when(count.includes(value), () => count.jump(value))),
        min: byWhole((value) => {
          low.set(value);
          count.jump(value);
        }),
        setmin: byWhole((value) => low.usual.set(value)),
        max: byWhole((value) => high.set(value)),
        carrybang: () => count.carriesBangs.set(1),
        carryint: () => count.carriesBangs.set(0),
      },
    });
    function flags(atoms: Atoms): void {
      carryflag(atoms);
      compatmode(atoms.slice(1));
    }
    const jumping = (toMinimum: (value: Value) => void, toAny: (value: Value) => void) =>
      declared({
        bang() {
          count.restoreRange();
          toMinimum(low.usual.get());
        },
        float: whole((value) => {
          count.reach(value);
          toAny(value);
        }),
      });
    const prepare = (value: Value) => count.prepare(value);
    const jump = (value: Value) => count.jump(value);
    const others = [
      declared({ bang: () => count.reverse(), float: whole((mode) => count.setMode(mode)) }),
      jumping(prepare, prepare),
      jumping(jump, (value) =>
        flow.when(
          count.isAncient.get(),
          () => jump(value),
          () => count.arrive(value),
        ),
      ),
      declared({
        bang: () => count.arrive(flow.max(low.current.get(), high.current.get())),
        float: whole((value) => high.set(value)),
      }),
    ];
    const messages = { ...hot.messages, carryflag, compatmode, flags, state };
    return { inlets: [{ ...hot, messages }, ...others.map((each) => ({ ...each, messages: { state } }))] };
  },
});
