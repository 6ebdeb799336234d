/** OSC 1.0 packets, by the specification. */
import { type Atom, type Atoms, control, defineControl, floatOf, symbolOf } from '../../runtime/authoring/index.ts';
import { numberBytes, padded, stringBytes } from '../pd/system/osc.ts';
import { attempt, intOf } from '../shared/messages.ts';

/** The time tag that means "at once". */
const BUNDLE_HEAD = [...stringBytes('#bundle'), 0, 0, 0, 0, 0, 0, 0, 1];
const DEEPEST_BUNDLE = 32;

const sized = (bytes: readonly number[]): number[] => [...numberBytes('setInt32', bytes.length), ...padded(bytes)];
const bytesOf = (atoms: Atoms): number[] => atoms.map((atom) => intOf(atom) & 0xff);
const guessedTag = (atom: Atom): string => (typeof atom === 'string' ? 's' : atom === intOf(atom) ? 'i' : 'f');

/** Throws if the tags and the atoms do not agree. */
function argumentBytes(tags: string, atoms: Atoms): number[] {
  const left = [...atoms];
  function take(count: number): Atom[] {
    if (count > left.length) throw new Error('there are more types than arguments');
    return left.splice(0, count);
  }
  const bytes = [...tags].flatMap((tag) => {
    if ('TFIN'.includes(tag)) return [];
    if (tag === 'b') return sized(bytesOf(take(left.length)));
    if (tag === 'm') return bytesOf(take(4));
    const [atom] = take(1);
    if (tag === 's') return stringBytes(symbolOf(atom, floatOf(atom).toFixed(6)));
    if (tag === 'i') return numberBytes('setInt32', intOf(atom));
    if (tag === 'f') return numberBytes('setFloat32', floatOf(atom));
    throw new Error(`"${tag}" is none of the types i, f, s, b, m, T, F, I and N`);
  });
  if (left.length > 0) throw new Error('there are more arguments than types');
  return bytes;
}

export const packOsc = defineControl({
  name: 'packOSC',
  help: 'Makes OSC packets, as lists of bytes.',
  example: '[loadbang] -> (/synth/pitch 440) -> [mrpeach/packOSC] -> [print]',
  inlets: { in: control('An address and its arguments. `[` opens a bundle and `]` closes it.') },
  outlets: { out: control('The bytes.'), depth: control('How many bundles were open, as one opens or closes.') },
  messages: {
    'send ADDRESS ATOMS…': 'The same as the address alone. Whole numbers go as integers.',
    'sendtyped ADDRESS TYPES ATOMS…': 'Gives each argument its type: i, f, s, b, m, T, F, I or N.',
    'prefix ADDRESS': 'Puts this before each address.',
    'typetags 0|1': 'Leaves the types out, or not.',
    'bufsize N': 'Sets the most bytes in a packet. Default: 64000.',
    'timetagoffset N': 'Only -1 is followed: a bundle is always marked for delivery at once.',
  },
  create(box) {
    const [out, depth] = box.outlets;
    const bundles: number[][] = [];
    let [prefix, hasTags, mostBytes] = ['', true, 64000];
    function deliver(packet: number[]): void {
      const size = bundles.reduce((sum, bundle) => sum + bundle.length, packet.length);
      box.checkAtomCount(size);
      box.spend(size);
      if (size > mostBytes) box.warn(`the packet is longer than ${mostBytes} bytes`, 'Send it a larger bufsize.');
      else if (bundles.length > 0) bundles.push([...bundles.pop()!, ...sized(packet)]);
      else out.list(packet);
    }
    function send(address: Atom | undefined, tags: string, atoms: Atoms): void {
      const values = attempt(box, () => argumentBytes(tags, atoms));
      const head = [...stringBytes(prefix + symbolOf(address)), ...(hasTags ? stringBytes(`,${tags}`) : [])];
      if (values) deliver([...head, ...values]);
    }
    const guess = ([address, ...atoms]: Atoms) => send(address, atoms.map(guessedTag).join(''), atoms);
    const messages: Record<string, (atoms: Atoms) => void> = {
      send: guess,
      sendtyped: ([address, tags, ...atoms]) => send(address, symbolOf(tags), atoms),
      prefix: ([address]) => (prefix = symbolOf(address)),
      typetags: ([value]) => (hasTags = floatOf(value) !== 0),
      bufsize: ([value]) => (mostBytes = floatOf(value)),
      timetagoffset: ([value]) => floatOf(value) > 0 && box.warn('bundles are marked for delivery at once'),
      '['() {
        if (bundles.length >= DEEPEST_BUNDLE) return box.warn('too many bundles are open');
        depth.float(bundles.length);
        bundles.push(BUNDLE_HEAD);
      },
      ']'() {
        const bundle = bundles.pop();
        if (!bundle) return box.warn('no bundle is open');
        depth.float(bundles.length + 1);
        deliver(bundle);
      },
    };
    const anything = (address: string, atoms: Atoms) =>
      address.startsWith('/') ? guess([address, ...atoms]) : box.warn(`"${address}" is no OSC address`);
    return { inlets: [{ anything, messages }] };
  },
});
