/** Rhythms of note lengths. */
import { type Atoms, control, floatOf, sendAtoms } from '../../../runtime/authoring/index.ts';
import { asList } from '../../shared/messages.ts';
import { controlObject, listArgument, type Messages } from '../parts/declare.ts';
import { printed } from '../parts/examples.ts';
import { ratioOf, total } from '../parts/numbers.ts';
import { stepsOf } from './counters.ts';

export const SHORTEST_BEAT = 0.01;

export const pattern = controlObject({
  name: 'pattern',
  help: 'Plays a rhythm of note lengths, over and over.',
  example: printed('1', 'pattern -tempo 480 1/4 1/8 -1/8'),
  flags: { '-tempo N': 'As `tempo`.', '-i': "Gives each note's number, from 1, in place of a bang." },
  args: [listArgument('rhythm', 'Shares of a whole note, such as 1/4. A negative one is a rest, and `|` a bar line.')],
  inlets: {
    in: control('A float starts or stops it. A bang restarts it, and so does a new rhythm.'),
    next: control('The rhythm for the next time round.'),
  },
  outlets: {
    out: control('A bang for each note.'),
    info: control('`start`, `stop`, `dur MS`, and `bar NUMBER BEATS`.'),
  },
  messages: {
    'start, stop': 'Starts or stops it.',
    'tempo N': 'Quarter notes a minute. Default: 120.',
    clear: 'Empties it.',
  },
  create(box, { rest, flags }) {
    const [out, info] = box.outlets;
    const clock = box.clock(play);
    let [steps, next, speed] = [stepsOf(rest), 0, 120];
    let coming = steps;
    const beatsOf = ({ element }: (typeof steps)[number]) => 4 * ratioOf(element) || 0;
    function play(): void {
      if (next >= steps.length || next === 0) [steps, next] = [coming, 0];
      const [index, step] = [next, steps[next++]];
      if (!step) return;
      const time = (beatsOf(step) * 60000) / speed;
      clock.delay(Math.max(Math.abs(time), SHORTEST_BEAT));
      const inBar = steps.filter(({ bar }) => bar === step.bar).map((one) => Math.abs(beatsOf(one)));
      if (step.opensBar) info.message('bar', [step.bar, Math.fround(total(inBar))]);
      if (index === 0) info.message('start', []);
      info.message('dur', [Math.fround(time)]);
      if (time > 0) sendAtoms(out, [flags.has('i') ? index + 1 : 'bang']);
    }
    const start = () => {
      next = 0;
      play();
    };
    const stop = () => {
      if (clock.due === undefined) return;
      clock.unset();
      info.message('stop', []);
    };
    const queue = (atoms: Atoms) => void (coming = stepsOf(atoms));
    const messages: Messages = {
      start,
      stop,
      tempo: ([value]) => void (floatOf(value) > 0 && (speed = floatOf(value))),
      clear: () => {
        clock.unset();
        queue([]);
      },
    };
    const first = {
      ...asList((atoms) => {
        queue(atoms);
        start();
      }),
      bang: start,
      float: (state: number) => (state ? start() : stop()),
    };
    return { inlets: [{ ...first, messages }, asList(queue)] };
  },
});
