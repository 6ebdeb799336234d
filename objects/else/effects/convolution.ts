import { type Atoms, type Routine, type Setup, signal, sound, symbolOf } from '../../../runtime/authoring/index.ts';
import { ignoring } from '../../shared/messages.ts';
import { FILTER_INPUT } from '../filters/ports.ts';
import { listArgument, signalObject } from '../parts/declare.ts';
import { onNoise } from '../parts/examples.ts';
import { requireTable } from '../parts/tables.ts';

const { Convolver } = sound;

export const convolution = signalObject({
  name: 'conv~',
  help: 'Convolves a signal with the response in a table, with no delay.',
  example: `[table room 4]\n[loadbang] -> (; room 0 1 0.5 0.25)\n${onNoise('conv~ room')}`,
  args: [listArgument('table and size', "The table's name, and ELSE's size of a partition, which is not needed here.")],
  inlets: { in: FILTER_INPUT },
  outlets: { out: signal('The result.') },
  messages: { 'set NAME': 'Uses another table, or reads this one afresh.' },
  create(box) {
    // The convolver has memory of its own. This counts it towards the engine's limit.
    const reserved = box.allocate(0);
    let name = symbolOf(box.args.find((atom) => typeof atom === 'string'));
    let convolver: sound.Convolver | undefined;
    const reading = box.clock(read);
    function read(): void {
      const response = requireTable(box, name);
      convolver = undefined;
      if (!response?.length) return;
      reserved.resize(Convolver.bytesFor(response.length) / 4);
      box.spend(response.length);
      convolver = new Convolver(response.samples.slice());
    }
    function set([next]: Atoms): void {
      name = symbolOf(next);
      read();
    }
    const routine: Routine = ([input], [output]) => {
      output.fill(0);
      for (let at = 0; at + Convolver.BLOCK <= output.length; at += Convolver.BLOCK)
        output.set(convolver?.process(input.subarray(at, at + Convolver.BLOCK)) ?? [], at);
    };
    function prepare({ blockSize }: Setup): Routine {
      if (blockSize < Convolver.BLOCK) box.warn(`it is silent in blocks of under ${Convolver.BLOCK}`);
      // A clock, so that what fills the table at load comes first.
      if (!convolver) reading.delay(0);
      return routine;
    }
    return { inlets: [{ messages: { set, ...ignoring('size print') } }], prepare };
  },
});
