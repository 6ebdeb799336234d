/** Objects that pace messages. */
import {
  type Atom,
  type Atoms,
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  sendAtoms,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { argument, intOf, storing, toInt } from '../../shared/messages.ts';
import { speedLimit } from '../../shared/speed-limit.ts';
import { byFloat, onFloat } from '../parts.ts';

const thresh = defineControl({
  name: 'thresh',
  help: 'Gathers numbers that come close together into one list.',
  example: '[loadbang] -> (60, 64, 67) -> [cyclone/thresh 10] -> [print chord]',
  args: ['gap'],
  inlets: { in: control('A float or a list.'), gap: control('The silence that ends a list, in ms. Default: 10.') },
  outlets: { out: control('The list.') },
  create(box) {
    let gap = floatOf(box.args[0]) > 0 ? floatOf(box.args[0]) : 10;
    const gathered: Atom[] = [];
    const clock = box.clock(() => sendAtoms(box.outlets[0], gathered.splice(0)));
    function list(atoms: Atoms): void {
      for (const atom of atoms) gathered.push(atom);
      box.checkAtomCount(gathered.length);
      if (atoms.length > 0) clock.delay(gap);
    }
    return { inlets: [{ list }, onFloat((value) => (gap = Math.max(0, value)))] };
  },
});

const next = defineControl({
  name: 'next',
  help: 'Tells whether a message comes at a later logical time than the one before.',
  example: '[loadbang] -> [metro 20] -> (1, 2) -> [cyclone/next] -> [print first]',
  inlets: { in: control('Anything.') },
  outlets: { later: control('A bang if it does.'), same: control('A bang if not.') },
  create(box) {
    let lastTime = box.now();
    function anything(): void {
      const outlet = box.outlets[box.now() === lastTime ? 1 : 0];
      lastTime = box.now();
      outlet.bang();
    }
    return { inlets: [{ anything }] };
  },
});

const uzi = defineControl({
  name: 'uzi',
  aliases: ['Uzi'],
  help: 'Sends a number of bangs at once, and counts them.',
  example: 'loop = [cyclone/uzi 4]\n[loadbang] -> loop\nloop.index -> [print]',
  args: ['count', argument('offset', 'float', 'The first index. Default: 1.')],
  inlets: { in: control('A bang starts; a float sets the count first.'), count: control('How many bangs.') },
  outlets: {
    out: control('Each bang.'),
    done: control('A bang after the last.'),
    index: control("Each bang's index."),
  },
  messages: {
    'pause, break': 'Stops the loop.',
    'resume, continue': 'Goes on with it.',
    'offset N': 'Sets the first index.',
  },
  create(box) {
    const [out, done, indexOutlet] = box.outlets;
    const { add, and, eq, lt, not, select, stored, when } = flow;
    const [count, offset] = [stored(floatOf(box.args[0])), stored(intOf(box.args[1], 1))];
    const [index, end, isRunning, isPaused] = [stored(), stored(), stored(), stored()];
    function turn(): void {
      const present = index.get();
      index.set(add(present, 1));
      box.spend(1);
      indexOutlet.float(present);
      out.bang();
    }
    const run = (from: Value) =>
      when(not(isRunning.get()), () => {
        index.set(from);
        end.set(add(offset.get(), flow.toInt(count.get())));
        isRunning.set(1);
        isPaused.set(0);
        flow.repeat(() => and(isRunning.get(), lt(index.get(), end.get())), turn);
        when(isRunning.get(), () => done.bang());
        isRunning.set(0);
      });
    function pause(): void {
      // As in cyclone, after a pause outside the loop it goes on from the index that equals the count.
      index.set(select(eq(add(isRunning.get(), isPaused.get()), 0), flow.toInt(count.get()), index.get()));
      isRunning.set(0);
      isPaused.set(1);
    }
    const resume = () => when(isPaused.get(), () => run(index.get()));
    const hot = declared({
      bang: () => run(offset.get()),
      float(value) {
        count.set(value);
        run(offset.get());
      },
      messages: { pause, break: pause, resume, continue: resume },
    });
    const messages = { ...hot.messages, offset: byFloat((value) => offset.set(toInt(value))) };
    return { inlets: [{ ...hot, messages }, storing(count)] };
  },
});

const loadmess = defineControl({
  name: 'loadmess',
  help: 'Sends a message once the patch is loaded.',
  example: '[cyclone/loadmess 440 0.5] -> [print]',
  args: [argument('message', 'rest', 'Default: a bang.')],
  inlets: { in: control('A bang sends it again.') },
  outlets: { out: control('The message.') },
  attributes: { defer: { help: '1 waits until the other loadbangs are done.', fixed: true, default: 0 } },
  messages: { 'set ATOMS…': 'Replaces the message.' },
  create(box) {
    let message = box.args;
    const bang = () => sendAtoms(box.outlets[0], message.length > 0 ? message : ['bang']);
    return {
      inlets: [{ bang, messages: { set: (atoms) => (message = atoms) } }],
      loadbang: () => (floatOf(box.attribute('defer')) ? box.clock(bang).delay(0) : bang()),
    };
  },
});

export const time = [speedLimit('cyclone'), thresh, next, uzi, loadmess];
