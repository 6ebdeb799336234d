import { cell, control, floatOf, setting, signal, spare } from '../../../runtime/authoring/index.ts';
import { glideTo, gliding } from '../parts/bank.ts';
import { numberArgument, signalObject } from '../parts/declare.ts';
import { BANG, once } from '../parts/kernels.ts';
import { numberInlets } from './math.ts';
import { numberSetters } from './notes.ts';

const [NOTE_LEVEL, PRIORITIES] = [cell('note level', 'f32'), ['last', 'high', 'low']];

export const mono = signalObject({
  name: 'mono~',
  help: 'Turns the keys that are down into the pitch and the gate of one voice.',
  example: `voice = [else/mono~ 50]\n[loadbang] -> (60 100) -> voice -> [mtof~] -> [osc~] -> level\nlevel = [*~]\nvoice.1 -> level.1\nlevel -> [*~ 0.1] => [dac~]`,
  flags: { '-last': 'As `mode 0`.', '-high': 'As `mode 1`.', '-low': 'As `mode 2`.' },
  args: [
    numberArgument('glide', 'As `glide`.'),
    numberArgument('legato', 'As `legato`.'),
    numberArgument('norm', 'As `norm`.'),
  ],
  inlets: {
    pitch: control('A pitch, or a list of that and a velocity.'),
    velocity: control('The velocity for the next pitch.'),
  },
  outlets: {
    pitch: signal('The MIDI pitch.'),
    gate: spare('The velocity, with 1 for 127.'),
    retrigger: spare('An impulse when a note takes over from another.'),
  },
  messages: {
    'glide MS': 'The time from one pitch to the next, while a key is down.',
    'mode N': 'Which key sounds: 0 the last, 1 the highest, 2 the lowest.',
    'legato N': 'Unless 0, a note that takes over keeps the velocity, and gives no impulse.',
    'norm N': 'Unless 0, every velocity is 127.',
    flush: 'Ends the note, and forgets the keys.',
    clear: 'Only forgets them.',
  },
  create(box, { rest, flags }) {
    const mode = Math.max(
      PRIORITIES.findIndex((word) => flags.has(word)),
      0,
    );
    const settings = { glide: floatOf(rest[0]), legato: floatOf(rest[1]), norm: floatOf(rest[2]), mode };
    const [keys, level, velocity] = [new Map<number, number>(), box.cell(NOTE_LEVEL), [0]];
    let sounding: number | undefined;
    function float(pitch: number): void {
      keys.delete(pitch);
      if (velocity[0] > 0) keys.set(pitch, settings.norm ? 1 : velocity[0] / 127);
      box.checkAtomCount(keys.size);
      const down = [...keys.keys()];
      const chosen = settings.mode < 1 ? down.at(-1) : down.sort((a, b) => a - b).at(settings.mode < 2 ? -1 : 0);
      const [isNew, isTakingOver] = [chosen !== sounding, sounding !== undefined];
      sounding = chosen;
      if (chosen === undefined) return level.set(0);
      if (isNew) glideTo(box, 'pitch', 0, chosen, isTakingOver ? settings.glide : 0);
      if (!isNew || (isTakingOver && settings.legato)) return;
      level.set(keys.get(chosen)!);
      if (isTakingOver) box.cell(BANG).set(level.get());
    }
    function flush(): void {
      keys.clear();
      level.set(0);
      sounding = undefined;
    }
    return {
      inlets: [
        { float, messages: { ...numberSetters(settings), flush, clear: () => keys.clear() } },
        ...numberInlets(velocity),
      ],
    };
  },
  kernel: (_, { rate }) => [gliding('pitch', 0, rate), setting(NOTE_LEVEL), once(BANG)],
});
