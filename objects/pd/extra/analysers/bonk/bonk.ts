import {
  type Atoms,
  control,
  defineSignal,
  floatOf,
  numbered,
  type Port,
  type Ports,
  signal,
  type SignalBox,
  type SignalInstance,
  TICKS_PER_MILLISECOND,
} from '../../../../../runtime/authoring/index.ts';
import { argument, intOf, withFloat, withSymbol } from '../../../../shared/messages.ts';
import { within } from '../../../../shared/routines.ts';
import { readWords, writeText } from '../../../data/files.ts';
import { reportClock } from '../../../signal/report-clock.ts';
import { Framer } from '../framer.ts';
import { postValues, sendFloats, withTwoFloats } from '../messages.ts';
import { FLAG_SUMMARY, parseArguments } from './arguments.ts';
import { designBank } from './filter-bank.ts';
import { loudnessOf } from './loudness.ts';
import { MOST_ATTACK_FRAMES, OnsetDetector } from './onsets.ts';
import { rowsOf, Templates } from './templates.ts';

const LEAST_THRESHOLD = 1e-4;
/** While learning, a hit so soon after the last is taken for its echo. */
const LEARNING_GAP = 200 * TICKS_PER_MILLISECOND;
const NO_INSTRUMENT = -1;

interface Reading {
  /** The loudness in every band of every input. */
  readonly spectrum: number[];
  readonly velocity: number;
  /** The mean number of a band, weighted by loudness. */
  readonly temperature: number;
}

function readingOf(powers: Float32Array, filters: number): Reading {
  const spectrum = Array.from(powers, (power) => 100 * loudnessOf(power));
  const total = spectrum.reduce((sum, loudness) => sum + loudness);
  const moment = spectrum.reduce((sum, loudness, i) => sum + loudness * (i % filters), 0);
  return { spectrum, velocity: (total * filters) / (2 * powers.length), temperature: total > 0 ? moment / total : 0 };
}

function readTemplates(box: SignalBox, file: string, templates: Templates, length: number): void {
  const words = readWords(box, file);
  if (!words) return;
  const numbers = words.filter((word) => typeof word === 'number');
  if (numbers.length < words.length) return box.warn(`"${file}" holds more than numbers, so it is not a template file`);
  if (numbers.length % length > 0) box.warn(`a template has ${length} numbers, so the end of "${file}" is left over`);
  templates.replace(rowsOf(numbers, length));
}

function create(box: SignalBox): SignalInstance {
  const design = parseArguments(box.args);
  const { size, filters, inputs } = design;
  const bank = designBank(design);
  for (const fault of design.faults) box.warn(fault);
  if (bank.length < filters) box.warn(`only ${bank.length} of the ${filters} filters fit; the others give 0`);
  const powers = new Float32Array(inputs * filters);
  /** Each sample is read some forty times, so it pays to widen it once. */
  const doubles = new Float64Array(size);
  const onsets = new OnsetDetector(powers.length);
  const templates = new Templates();
  let [rate, spews, debugs, leastVelocity] = [box.rate, design.spews, false, 7];
  /** A hit must be as loud as the last one, whose velocity fades by `decay` at each frame. */
  const bounce = { velocity: 0, decay: 0 };
  let lastHitTime = box.now();
  let hit: Reading | undefined;

  function send(instrument: number, { spectrum, velocity, temperature }: Reading): void {
    onsets.isReported = true;
    sendFloats(box.outlets[inputs], [instrument, velocity, temperature]);
    const rows = rowsOf(spectrum, filters);
    for (let input = inputs - 1; input >= 0; input--) sendFloats(box.outlets[input], rows[input]);
  }
  function judge(reading: Reading): void {
    const needed = Math.max(leastVelocity, bounce.velocity);
    if (debugs) postValues(box, { 'attack, with its velocity and the least allowed:': [reading.velocity, needed] });
    if (reading.velocity < needed) return;
    bounce.velocity = reading.velocity;
    if (templates.isLearning) {
      if (templates.count > 0 && box.now() - lastHitTime <= LEARNING_GAP) return;
      templates.add(reading.spectrum);
      box.checkAtomCount(templates.count * powers.length);
    }
    lastHitTime = box.now();
    send(templates.nearest(reading.spectrum), reading);
  }
  const bang = () => send(NO_INSTRUMENT, readingOf(powers, filters));
  const report = reportClock(box, () => (hit ? judge(hit) : bang()));

  function onFrame(frames: readonly Float32Array[]): void {
    for (let input = 0; input < inputs; input++) {
      doubles.set(frames[input]);
      for (let i = 0; i < bank.length; i++) {
        const power = Math.fround(bank[i].power(doubles));
        // A bad sample must not stay in the masks.
        powers[input * filters + i] = power < Infinity ? power : 0;
      }
    }
    if (onsets.next(powers) || spews) {
      hit = spews ? undefined : readingOf(onsets.masks, filters);
      report.delay(0);
    }
    bounce.velocity *= bounce.decay;
  }
  const framer = new Framer(size, design.hop, onFrame, { signals: inputs });

  function print([detail]: Atoms): void {
    postValues(box, {
      thresh: [onsets.low, onsets.high],
      mask: [onsets.maskFrames, onsets.maskDecay],
      'attack-frames': onsets.attackFrames,
      debounce: bounce.decay,
      minvel: leastVelocity,
      spew: Number(spews),
      useloudness: Number(onsets.usesLoudness),
      templates: templates.count,
    });
    if (floatOf(detail) === 0) return;
    bank.forEach(({ centre, bandwidth }, i) =>
      postValues(box, { [`filter ${i}, centre and width in Hz:`]: [centre, bandwidth].map((x) => (x * rate) / size) }),
    );
  }
  const attackFrames = ([count]: Atoms) => void (onsets.attackFrames = within(intOf(count), [1, MOST_ATTACK_FRAMES]));
  const messages: Record<string, (atoms: Atoms) => void> = {
    thresh: withTwoFloats(box, (low, high) => {
      if (low > high) box.warn('the low threshold is above the high one');
      [onsets.low, onsets.high] = [low, high].map((value) => (value > 0 ? value : LEAST_THRESHOLD));
    }),
    mask: withTwoFloats(box, (frames, decay) => {
      onsets.maskFrames = Math.max(frames | 0, 0);
      onsets.maskDecay = within(decay, [0, 1]);
    }),
    'attack-frames': attackFrames,
    'attack-bins': attackFrames,
    useloudness: ([flag]) => void (onsets.usesLoudness = floatOf(flag) !== 0),
    debounce: withFloat(box, (decay: number) => (bounce.decay = within(decay, [0, 1]))),
    minvel: withFloat(box, (velocity: number) => (leastVelocity = Math.max(velocity, 0))),
    spew: ([flag]) => void (spews = floatOf(flag) !== 0),
    debug: ([flag]) => void (debugs = floatOf(flag) !== 0),
    learn: withFloat(box, (hits: number) => templates.learn(Math.max(hits | 0, 0))),
    forget: () => templates.forgetLast(),
    read: withSymbol(box, (file) => readTemplates(box, file, templates, powers.length)),
    write: withSymbol(box, (file) => writeText(box, file, templates.toText(filters))),
    print,
  };
  return {
    inlets: [{ bang, messages }],
    prepare(setup) {
      rate = setup.rate;
      return (blocks) => framer.push(blocks);
    },
  };
}

/** One port for each input, numbered only if there are several. */
function eachInput(args: Atoms, name: string, port: Port): Ports {
  const { inputs } = parseArguments(args);
  return inputs > 1 ? numbered(name, inputs, port) : { [name]: port };
}

export const bonk = defineSignal({
  name: 'bonk~',
  help: 'Detects attacks as sudden growth in a spectrum, and can learn to tell instruments apart.',
  example: 'hits = [bonk~]\n[noise~] -> hits\nhits.hit -> [print hit]',
  args: [argument('flags', 'rest', `With their defaults: ${FLAG_SUMMARY}. Frequencies are in bins.`)],
  inlets: (args) => eachInput(args, 'in', signal('The signal.')),
  outlets: (args) => ({
    ...eachInput(args, 'spectrum', control("The attack's loudness in each band.")),
    hit: control('The nearest template from 0, the velocity, and the centre of the spectrum in bands.'),
  }),
  messages: {
    bang: 'Sends the present spectrum, as template -1.',
    'spew FLAG': 'Does so at every hop, in place of attacks.',
    'thresh LOW HIGH': 'An attack is growth that passes HIGH and then falls under LOW. Default: 2.5 5.',
    'minvel N': 'The least velocity of an attack. Default: 7.',
    'mask HOPS DECAY': "A band's peak hides it for so many hops, then fades by this factor at each. Default: 4 0.7.",
    'attack-frames N': 'The hops over which growth is measured, up to 8. Default: 1.',
    'debounce DECAY': 'An attack must match the last velocity, which fades by this factor at each hop. Default: 0.',
    'useloudness FLAG': 'Measures growth in loudness, in place of power.',
    'learn N': 'Forgets all templates, and makes one from every N attacks. 0 stops learning.',
    forget: 'Drops the last template.',
    'read FILE': 'Reads templates.',
    'write FILE': 'Writes them.',
    'print FLAG': 'Shows the settings on the console, and with 1 the filters.',
    'debug FLAG': 'Shows each attack there, and those too quiet to be sent.',
  },
  create,
});
