/** Objects that choose at random. */
import { type Atom, type Atoms, control, defineControl, type Methods } from '../../../runtime/authoring/index.ts';
import { argument, clamp, formatAtom, ignoring, intOf, toInt } from '../../shared/messages.ts';
import { seedWord } from '../../shared/seeding.ts';
import { BitStream, uniformStream, wholeNumbers } from '../generators.ts';
import { byFloat, countOf, onFloat, replaySaved } from '../parts.ts';

const decide = defineControl({
  name: 'decide',
  help: 'Gives 0 or 1 at random.',
  example: '[loadbang] -> [metro 20] -> [cyclone/decide] -> [print]',
  args: ['seed'],
  inlets: { in: control('A bang or a float chooses.'), seed: control('Restarts the generator; 0 picks a seed.') },
  outlets: { out: control('0 or 1.') },
  create(box) {
    const anySeed = wholeNumbers(box);
    const bits = new BitStream(intOf(box.args[0]) || anySeed());
    const bang = () => box.outlets[0].float(bits.next());
    return { inlets: [{ bang, float: bang }, onFloat((value) => (bits.state = toInt(value) || anySeed()))] };
  },
});

const drunk = defineControl({
  name: 'drunk',
  help: 'Takes a random walk among the whole numbers from 0 to a maximum.',
  example: '[loadbang] -> [metro 20] -> [cyclone/drunk 24 3] -> [print]',
  args: ['max', 'step'],
  inlets: {
    in: control('A bang takes a step; a float goes there.'),
    max: control('The greatest number. Default: 128.'),
    step: control('Steps are smaller than this; if it is negative, none is 0. Default: 2.'),
  },
  outlets: { out: control('The position.') },
  messages: { 'set N': 'Goes there in silence.', 'seed N': 'Restarts the generator.' },
  create(box) {
    const [out] = box.outlets;
    const sizes = uniformStream(box);
    const directions = new BitStream(box.seed === undefined ? 123456789 : seedWord(box, 0) | 1);
    let [most, limit] = [Math.max(0, intOf(box.args[0], 128)), intOf(box.args[1]) || 2];
    let position = most >> 1;
    const set = (value: number) => (position = clamp(toInt(value), 0, most));
    function bang(): void {
      const [share, choices] = [sizes.next(), Math.abs(limit)];
      const least = limit < -1 ? 1 : 0;
      // As in cyclone, a limit of 0 gives single steps.
      const size = limit === 0 ? -1 : least + Math.floor(share * (choices - least));
      const step = directions.next() ? size : -size;
      if (step > 0) position = position + step > most ? Math.max(0, position - step) : position + step;
      else position = position + step < 0 ? Math.min(most, position - step) : position + step;
      out.float(position);
    }
    const setMost = (value: number) => void (most = Math.max(1, toInt(value)));
    const hot: Methods = {
      bang,
      float: (value) => out.float(set(value)),
      messages: { set: byFloat(set), seed: byFloat((value) => value && sizes.seed(value)) },
    };
    return { inlets: [hot, { float: setMost }, onFloat((value) => (limit = toInt(value)))] };
  },
});

const urn = defineControl({
  name: 'urn',
  help: 'Draws whole numbers at random, each only once.',
  example: '[loadbang] -> [metro 10] -> [cyclone/urn 5] -> [print]',
  args: ['size', argument('seed', 'float', 'Starts the generator.')],
  inlets: { in: control('A bang or a float draws.'), size: control('How many numbers there are. It refills the urn.') },
  outlets: { out: control('A number from 0 up to the size.'), empty: control('A bang if none is left.') },
  messages: { clear: 'Refills the urn.', 'seed N': 'Restarts the generator.' },
  create(box) {
    const stream = uniformStream(box, intOf(box.args[1]));
    let size = 1;
    let left: number[] = [];
    function refill(count: Atom | undefined): void {
      box.spend((size = countOf(count, 1, 65536)) / 8);
      left = Array.from({ length: size }, (_, i) => i);
    }
    function bang(): void {
      if (left.length === 0) return box.outlets[1].bang();
      const place = Math.floor(stream.next() * left.length);
      const drawn = left[place];
      left[place] = left.at(-1)!;
      left.pop();
      box.outlets[0].float(drawn);
    }
    refill(box.args[0]);
    const messages = { clear: () => refill(size), seed: byFloat((value) => value && stream.seed(value)) };
    return {
      inlets: [
        { bang, float: bang, messages },
        onFloat((count) => (count >= 1 ? refill(count) : box.warn('the size must be at least 1'))),
      ],
    };
  },
});

const prob = defineControl({
  name: 'prob',
  help: 'Walks a Markov chain of whole numbers.',
  example: 'chain = [cyclone/prob] -> [print]\n[loadbang] -> (1 2 3, 1 1 1, 2 1 1, 1, bang, bang) -> chain',
  inlets: { in: control('A list FROM TO WEIGHT sets a transition; a float sets the state; a bang moves on.') },
  outlets: { out: control('The new state.'), stuck: control('A bang if nothing follows this state.') },
  messages: {
    'reset N': 'Names the state to go to when stuck.',
    clear: 'Forgets the transitions.',
    dump: 'Shows them on the console.',
  },
  create(box) {
    const stream = uniformStream(box);
    const chain = new Map<number, Map<number, number>>();
    let [state, fallback]: (number | undefined)[] = [];
    let entries = 0;
    const followersOf = (from: number) => chain.get(from) ?? chain.set(from, new Map()).get(from)!;
    function list(atoms: Atoms): void {
      if (atoms.length !== 3 || !atoms.every(Number.isInteger))
        return box.warn('a transition is three whole numbers: from, to and a weight');
      const [from, to, weight] = atoms.map((atom) => intOf(atom));
      const followers = followersOf(from);
      if (!followers.has(to)) box.checkAtomCount((entries += 3));
      followers.set(to, Math.max(0, weight));
      followersOf(to);
      state ??= from;
    }
    function bang(): void {
      if (state === undefined) return;
      const followers = [...followersOf(state)].reverse();
      box.spend(followers.length);
      let rest = Math.floor(stream.next() * followers.reduce((sum, [, weight]) => sum + weight, 0));
      const chosen = followers.find(([, weight]) => (rest -= weight) < 0) ?? followers[0];
      state = chosen?.[0] ?? fallback ?? state;
      if (chosen) box.outlets[0].float(state);
      else box.outlets[1].bang();
    }
    const known = (value: number) =>
      chain.has(value) ? value : void box.warn(`there is no state ${formatAtom(value)}`);
    const messages: Methods['messages'] = {
      ...ignoring('embed'),
      reset: byFloat((value) => (fallback = known(value) ?? fallback)),
      clear() {
        chain.clear();
        [state, fallback, entries] = [undefined, undefined, 0];
      },
      dump() {
        for (const [from, followers] of chain) followers.forEach((weight, to) => box.post(`${from} ${to} ${weight}`));
      },
    };
    replaySaved(box, { list, messages });
    return { inlets: [{ bang, list, float: (value) => void (state = known(value) ?? state), messages }] };
  },
});

export const random = [decide, drunk, urn, prob];
