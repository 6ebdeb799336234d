import { type Atom, type Atoms, control, defineControl } from '../../runtime/authoring/index.ts';
import { type PacketReader, readPacket } from '../pd/system/osc.ts';

const CONSTANTS = new Map<string, Atom>(Object.entries({ T: 1, F: 0, N: 0, I: 'INF' }));

function atomsOf(tag: string, reader: PacketReader): Atom[] | undefined {
  if (tag === 'b' || tag === 'm') return [...reader.take(tag === 'm' ? 4 : reader.number('getInt32'))];
  if (tag === 'S') return [reader.string()];
  return CONSTANTS.has(tag) ? [CONSTANTS.get(tag)!] : undefined;
}

export const unpackOsc = defineControl({
  name: 'unpackOSC',
  help: 'Reads an OSC packet or bundle.',
  example: '[loadbang] -> (/synth/pitch 440) -> [mrpeach/packOSC] -> [mrpeach/unpackOSC] -> [print]',
  inlets: { in: control('A list of bytes.') },
  outlets: {
    out: control('Each message, with its address as the selector.'),
    delay: control('Always 0, before each message: time tags are not followed.'),
  },
  create(box) {
    function list(atoms: Atoms): void {
      for (const [address, values] of readPacket(box, atoms, atomsOf)) {
        box.outlets[1].float(0);
        box.outlets[0].message(address, values);
      }
    }
    return { inlets: [{ list }] };
  },
});
