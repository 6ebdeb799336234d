/** Counters and step sequencers. */
import { type Atom, type Atoms, control, floatOf, sendAtom, sendAtoms } from '../../../runtime/authoring/index.ts';
import { asList, intOf } from '../../shared/messages.ts';
import { controlObject, listArgument, type Messages } from '../parts/declare.ts';
import { printed } from '../parts/examples.ts';
import { isOn, wholeWithin, wrapNumber } from '../parts/numbers.ts';
import { RandomStream } from '../parts/random.ts';

const LARGEST_COUNT = 2 ** 24;

const count = controlObject({
  name: 'count',
  help: 'Counts bangs between two limits: up, down, back and forth, or at random.',
  example: printed('bang, bang', 'count 1 4'),
  flags: { '-alt': 'As `alt`.', '-random': 'As `random`.', '-reset N': 'Where it starts.' },
  args: [listArgument('limits', 'The last count, or the first and the last.')],
  inlets: { in: control('A bang counts. A float jumps there and sends.'), limits: control('Replaces the arguments.') },
  outlets: { out: control('The count.'), end: control('A bang at the end of a run.') },
  messages: {
    'set N': 'Sets the next count.',
    'reset [N]': 'Goes back to the start, or sets a new one.',
    'min N, max N': 'Sets a limit.',
    'up, down, alt, random': 'Sets the order.',
  },
  create(box, { rest }) {
    const random = new RandomStream(box);
    let [low, high, start, direction, order] = [0, LARGEST_COUNT, 0, 1, 'straight'];
    // `current` has been sent, unless it has just been set.
    let [current, isFresh] = [0, true];
    const set = (value: number) => void ([current, isFresh] = [Math.trunc(value), true]);
    function limits(atoms: Atoms): void {
      const [first, last] = atoms.length > 1 ? [intOf(atoms[0]), intOf(atoms[1])] : [0, intOf(atoms[0], LARGEST_COUNT)];
      [low, high, direction] = [Math.min(first, last), Math.max(first, last), first > last ? -1 : 1];
      set((start = first));
    }
    function bang(): void {
      if (order === 'random' && !isFresh) current = low + Math.floor(random.unit() * (high - low + 1));
      else current = wrapNumber(isFresh ? current : current + direction, low, high + 1);
      isFresh = false;
      const [value, isAtEnd] = [current, current === (direction > 0 ? high : low)];
      if (isAtEnd && order === 'alt') direction = -direction;
      if (isAtEnd) box.outlets[1].bang();
      box.outlets[0].float(value);
    }
    const messages: Messages = {
      set: ([value]) => set(floatOf(value)),
      reset: ([value]) => set((start = floatOf(value, start))),
      min: ([value]) => void (low = Math.min(intOf(value), high)),
      max: ([value]) => void (high = Math.max(intOf(value), low)),
      up: () => void ([direction, order] = [1, 'straight']),
      down: () => void ([direction, order] = [-1, 'straight']),
      alt: () => void (order = 'alt'),
      random: () => void (order = 'random'),
    };
    limits(rest);
    return {
      inlets: [
        {
          bang,
          float: (value) => {
            set(value);
            bang();
          },
          messages,
        },
        { list: limits },
      ],
    };
  },
});

const loop = controlObject({
  name: 'loop',
  help: 'Counts through a range at once.',
  example: printed('bang', 'loop 1 4'),
  flags: { '-offset N': 'As `offset`.', '-step N': 'As `step`.', '-b': 'Gives bangs.' },
  args: [listArgument('range', 'A number of turns, or a start, an end and a step.')],
  inlets: {
    in: control('A bang runs it. So do a float or a list like the arguments.'),
    turns: control('Sets the number of turns.'),
  },
  outlets: { out: control('Each count.') },
  messages: {
    'set N…': 'As the arguments, without running.',
    'range START END': 'Sets the range.',
    'offset N': 'Added to each count.',
    'step N': 'Sets the step.',
    'pause, continue': 'Stops it in mid-run, and lets it go on.',
  },
  create(box, { rest, flags }) {
    let [first, direction, step, offset, turn, isPaused] = [0, 1, 1, 0, 0, false];
    let extent: { turns: number } | { span: number } = { turns: 1 };
    function set([a, b, by]: Atoms): void {
      if (floatOf(by) > 0) step = floatOf(by);
      if (b === undefined) [first, direction, extent] = [0, 1, { turns: Math.trunc(floatOf(a, 1)) }];
      else
        [first, direction, extent] = [
          floatOf(a),
          floatOf(b) < floatOf(a) ? -1 : 1,
          { span: Math.abs(floatOf(b) - floatOf(a)) },
        ];
    }
    function run(): void {
      // Single-precision ends and steps would otherwise lose the last count.
      const turns = 'turns' in extent ? extent.turns : Math.floor((extent.span / step) * (1 + 1e-7)) + 1;
      for (isPaused = false; turn < turns && !isPaused;) {
        const value = Math.fround(offset + first + direction * step * turn++);
        box.spend(1);
        if (flags.has('b')) box.outlets[0].bang();
        else box.outlets[0].float(value);
      }
    }
    const bang = () => {
      turn = 0;
      run();
    };
    const messages: Messages = {
      set,
      range: (ends) => set(ends.slice(0, 2)),
      offset: ([value]) => void (offset = floatOf(value)),
      step: ([value]) => (floatOf(value) > 0 ? void (step = floatOf(value)) : box.warn('the step must be above 0')),
      pause: () => void (isPaused = true),
      continue: () => isPaused && run(),
    };

    set(rest);
    return {
      inlets: [
        {
          bang,
          list: (atoms) => {
            set(atoms);
            bang();
          },
          messages,
        },
        { float: (turns) => set([turns]) },
      ],
    };
  },
});

interface Step {
  readonly element: Atom;
  readonly bar: number;
  readonly opensBar: boolean;
}

/** Splits a sequence at its bar lines. */
export function stepsOf(atoms: Atoms): Step[] {
  let [bar, opensBar] = [0, true];
  return atoms.flatMap((element) => {
    if (element === '|') {
      [bar, opensBar] = [bar + 1, true];
      return [];
    }
    const step = { element, bar, opensBar };
    opensBar = false;
    return step;
  });
}

/** The notes of a chord such as `60-64-67`. Quotes keep a dash inside a name. */
function chordOf(element: Atom): Atoms {
  if (typeof element !== 'string') return [element];
  const parts = element.match(/"[^"]*"|[^-]+/g) ?? [];
  return parts.map((part) => (Number.isNaN(Number(part)) ? part.replaceAll('"', '') : Math.fround(Number(part))));
}

const sequencer = controlObject({
  name: 'sequencer',
  help: 'Gives the next element of a sequence on each bang.',
  example: printed('bang, bang', 'sequencer 60 64-67 - 72'),
  args: [listArgument('sequence', 'Floats and symbols. `-` is a rest, `_` a tie, `|` a bar line, and `a-b` a chord.')],
  inlets: {
    in: control('A bang steps. A float jumps to that step, from 1, and sends it.'),
    set: control('Sets the sequence.'),
  },
  outlets: {
    out: control('Each element.'),
    rest: control('A bang for a rest.'),
    bar: control('The number of the bar, from 0.'),
    end: control('A bang with the last step.'),
  },
  messages: { 'set ELEMENT…': 'Sets the sequence.', 'goto N': 'Chooses the next step.', clear: 'Empties it.' },
  create(box) {
    const [out, rest, bar, end] = box.outlets;
    let [steps, next] = [stepsOf(box.args), 0];
    const set = (atoms: Atoms) => void ([steps, next] = [stepsOf(atoms), 0]);
    const goto = ([index]: Atoms) => void (next = wholeWithin(index, 1, steps.length) - 1);
    function bang(): void {
      const step = steps[next];
      if (!step) return;
      next = (next + 1) % steps.length;
      if (next === 0) end.bang();
      if (next === 0 || step.opensBar) bar.float(step.bar);
      if (step.element === '-') rest.bang();
      else if (step.element !== '_') for (const note of chordOf(step.element)) sendAtoms(out, [note]);
    }
    return {
      inlets: [
        {
          bang,
          float: (index) => {
            goto([index]);
            bang();
          },
          messages: { set, goto, clear: () => set([]) },
        },
        asList(set),
      ],
    };
  },
});

const listSequencer = controlObject({
  name: 'list.seq',
  help: 'Gives the next atom of a list on each bang.',
  example: printed('bang, bang', 'list.seq 1 2 3'),
  flags: { '-loop': 'As `loop 1`.' },
  args: [listArgument('list', 'Default: 0.')],
  inlets: { in: control('A bang steps, and a list replaces the sequence.') },
  outlets: { out: control('Each atom.'), end: control('A bang when it is asked for one past the end.') },
  messages: { 'goto N': 'Chooses the next step, from 1.', 'loop N': 'Unless 0, it starts again after the end.' },
  create(box, { rest }) {
    let [atoms, next, isLooping] = [rest.length > 0 ? rest : [0], 0, false];
    function bang(): void {
      const isPastEnd = next >= atoms.length;
      if (isPastEnd && isLooping) next = 0;
      if (isPastEnd) box.outlets[1].bang();
      if (next < atoms.length) sendAtom(box.outlets[0], atoms[next++]);
    }
    const messages: Messages = {
      goto: ([index]) => void (next = wholeWithin(index, 1, atoms.length) - 1),
      loop: ([flag]) => void (isLooping = isOn(flag)),
    };
    return { inlets: [{ bang, list: (given) => void ([atoms, next] = [[...given], 0]), messages }] };
  },
});

export const counters = [count, loop, sequencer, listSequencer];
