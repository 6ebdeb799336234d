import {
  type Atoms,
  control,
  defineSignal,
  floatOf,
  type Ports,
  signal,
  type SignalBox,
  type SignalInstance,
  symbolOf,
} from '../../../../../runtime/authoring/index.ts';
import { argument, formatAtom, ignoring, intOf, withFloat } from '../../../../shared/messages.ts';
import { findTable } from '../../../data/table.ts';
import { reportClock } from '../../../signal/report-clock.ts';
import { Framer } from '../framer.ts';
import { postValues, powerOfTwo } from '../messages.ts';
import { Analyser, type Analysis } from './analyser.ts';
import { harmonicWeights, listedWeights, NUMBER_NAMES, NUMBERS, OUTPUTS, parseArguments, SIZES } from './settings.ts';

const DEFAULT_SIZE = 1024;
const DEFAULT_HOP = 512;
const HOPS = [1, 1 << 30] as const;
const LEAST_TABLE_SIZE = 64;

/** An output that is asked for again gets its place as a suffix. */
const outletsOf = (args: Atoms): Ports =>
  Object.fromEntries(
    parseArguments(args).outputs.map((output, i, all) => [
      all.indexOf(output) === i ? output : `${output}${i}`,
      control(OUTPUTS[output]),
    ]),
  );

/** The frame that `list TABLE SIZE START RATE` names. */
function tableFrame(box: SignalBox, atoms: Atoms): Float32Array | void {
  const [name, size, start] = [symbolOf(atoms[0]), intOf(atoms[1]), intOf(atoms[2])];
  if (atoms.length < 4) return box.warn('the list needs a table, a size, a first index and a sample rate');
  if (size < LEAST_TABLE_SIZE || size > SIZES[1] || size & (size - 1)) {
    return box.warn(`the size must be a power of two from ${LEAST_TABLE_SIZE} to ${SIZES[1]}`);
  }
  if (!(floatOf(atoms[3]) > 0)) return box.warn('the sample rate must be above 0');
  const table = findTable(box, name);
  if (!table) return;
  if (start < 0 || start + size > table.length) return box.warn(`"${name}" has no ${size} points from ${start}`);
  box.spend(size);
  return table.samples.subarray(start, start + size);
}

function create(box: SignalBox): SignalInstance {
  const { outputs, flags, unknown } = parseArguments(box.args);
  const analyser = new Analyser(box, outputs);
  let [size, hop, rate, blockSize] = [DEFAULT_SIZE, DEFAULT_HOP, box.rate, 1];
  let readsSignal = true;
  let framer: Framer | undefined;
  let latest: Analysis;
  const report = reportClock(box, () => analyser.send(latest));

  /** Only one report can follow a block, so a shorter hop would be wasted. */
  const usedHop = () => Math.max(hop || size, blockSize);
  function onFrame([frame]: readonly Float32Array[]): void {
    latest = analyser.analyse(frame, rate, usedHop());
    report.delay(0);
  }
  function reframe(): void {
    if (framer?.size !== size) framer = new Framer(size, usedHop(), onFrame);
    framer.hop = usedHop();
    analyser.findersFor(size);
  }
  const framing = (change: (value: number) => void) =>
    withFloat(box, (value: number) => {
      change(Math.trunc(value));
      if (framer) reframe();
    });

  const messages: Record<string, (atoms: Atoms) => void> = {
    ...Object.fromEntries(NUMBER_NAMES.map((name) => [name, withFloat(box, (x: number) => analyser.set(name, x))])),
    npts: framing((wanted) => (size = powerOfTwo(box, 'npts', wanted, SIZES))),
    hop: framing((wanted) => {
      if (wanted < 0) box.warn('hop cannot be negative');
      else hop = wanted && powerOfTwo(box, 'hop', wanted, HOPS);
    }),
    nharmonics: (atoms) =>
      withFloat(box, (n: number) => (analyser.harmonicWeights = harmonicWeights(n, floatOf(atoms[1]))))(atoms),
    harmonicweights: (atoms) => void (analyser.harmonicWeights = listedWeights(atoms)),
    clear() {
      analyser.resetTracks();
      framer?.restart();
    },
    print: () => postValues(box, { npts: size, hop, ...analyser.numbers, harmonicweights: analyser.harmonicWeights }),
    // Pd takes these for debugging, and they change no result.
    ...ignoring('param1 param2 param3 printnext'),
  };
  function list(atoms: Atoms): void {
    const frame = tableFrame(box, atoms);
    if (frame) analyser.send(analyser.analyse(frame, floatOf(atoms[3]), hop || size));
  }

  for (const atom of unknown) box.warn(`the argument ${formatAtom(atom)} is unknown or lacks its value`);
  for (const [name, values] of flags) {
    if (name === 't' || name === 's') readsSignal = name === 's';
    else messages[name](values);
  }
  analyser.resetTracks(analyser.numbers.npeak);
  return {
    inlets: [{ list, messages }],
    prepare(setup) {
      if (!readsSignal) return () => {};
      ({ rate, blockSize } = setup);
      reframe();
      return (inputs) => framer!.push(inputs);
    },
  };
}

export const sigmund = defineSignal({
  name: 'sigmund~',
  help: 'Finds the sinusoids in a signal or a table, and from them its pitch, notes and level.',
  example: '[phasor~ 220] -> [sigmund~ -npts 2048 notes] -> [print note]',
  args: [
    argument(
      'outlets',
      'rest',
      `Any of ${Object.keys(OUTPUTS).join(', ')}; pitch and env by default. ` +
        'Settings may be given as flags, such as -hop 256. With -t, it reads only tables.',
    ),
  ],
  inlets: { in: signal('The signal.') },
  outlets: outletsOf,
  messages: {
    'npts N': `The samples in a window, a power of two. Default: ${DEFAULT_SIZE}.`,
    'hop N': `The samples between analyses, a power of two of at least a block. Default: ${DEFAULT_HOP}.`,
    ...Object.fromEntries(
      Object.entries(NUMBERS).map(([name, { help, start }]) => [`${name} N`, `${help} Default: ${start}.`]),
    ),
    'nharmonics N BIAS': 'A harmonic N above the first counts half (6). A bias, to ±100, favours odd or even ones (0).',
    'harmonicweights FLOATS': 'What each of 16 harmonics counts.',
    'list TABLE SIZE START RATE': 'Analyses a part of a table at once.',
    clear: 'Forgets the tracks, and starts a new window.',
    print: 'Shows the settings on the console.',
  },
  create,
});
