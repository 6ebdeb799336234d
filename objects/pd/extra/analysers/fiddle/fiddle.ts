import {
  type Atoms,
  control,
  defineSignal,
  numbered,
  portable,
  type Ports,
  signal,
  type SignalBox,
  type SignalInstance,
} from '../../../../../runtime/authoring/index.ts';
import { argument, clamp, intOf, withFloat } from '../../../../shared/messages.ts';
import { ftom } from '../../../control/units.ts';
import { reportClock } from '../../../signal/report-clock.ts';
import { Framer } from '../framer.ts';
import { postValues, powerOfTwo, sendFloat, sendFloats, withTwoFloats } from '../messages.ts';
import { PeakFinder } from './peaks.ts';
import { findFundamentals } from './pitches.ts';
import { assignTones, AttackFinder, MOST_FRAMES, Voice } from './voices.ts';

const SIZES = [128, 8192] as const;
const DEFAULT_SIZE = 1024;
const DEFAULT_PEAKS = 20;
const MOST_PEAKS = 100;
const MOST_VOICES = 3;
/** The level is this plus 10·log₁₀(power / size). */
const LEVEL_OFFSET = 69.2;
const SILENT_POWER = 1e-9;
/** Stands for a limit of 0, which turns its rule off. */
const UNREACHABLE = 1000;

function countsOf(args: Atoms): { voices: number; analysed: number; listed: number } {
  const listed = clamp(intOf(args[3]), 0, MOST_PEAKS);
  const analysed = intOf(args[2]) || intOf(args[3]) ? clamp(intOf(args[2]), 0, MOST_PEAKS) : DEFAULT_PEAKS;
  return { voices: clamp(intOf(args[1]), analysed > 0 ? 1 : 0, MOST_VOICES), analysed, listed };
}

function outletsOf(args: Atoms): Ports {
  const { voices, listed } = countsOf(args);
  return {
    note: control('The pitch of each note, as it begins.'),
    attack: control('A bang at each attack.'),
    ...numbered('voice', voices, control('A pitch as a MIDI note and its level in decibels, or 0 0.'), 1),
    level: control('The level of the whole signal in decibels.'),
    ...(listed > 0 && { peaks: control('For each sinusoid from the lowest: its number from 1, Hz and amplitude.') }),
  };
}

function sizeFrom(box: SignalBox, wanted: number): number {
  if (wanted >= SIZES[0] && wanted <= SIZES[1]) return powerOfTwo(box, 'the window', Math.trunc(wanted), SIZES);
  box.warn(`the window must be from ${SIZES[0]} to ${SIZES[1]} samples; using ${DEFAULT_SIZE}`);
  return DEFAULT_SIZE;
}

function create(box: SignalBox): SignalInstance {
  const counts = countsOf(box.args);
  const voices = Array.from({ length: counts.voices }, () => new Voice());
  const attacks = new AttackFinder();
  const attack = { floor: 40, threshold: 50, milliseconds: 100, rise: 10, frames: 0 };
  const vibrato = { milliseconds: 50, depth: 0.5, frames: 1 };
  let [rate, rolloff, isAutomatic, showsNext] = [box.rate, 7, true, false];
  let [level, isAttack] = [0, false];
  let listed: (readonly [hz: number, amplitude: number])[] = [];
  let framer: Framer;
  let finder: PeakFinder;

  const decibels = (power: number) => LEVEL_OFFSET + 10 * portable.log10(power / framer.size);
  const hzOf = (halfBins: number) => (halfBins * rate) / (2 * framer.size);
  const framesIn = (milliseconds: number) =>
    Math.min(Math.trunc((0.001 * milliseconds * rate) / framer.hop), MOST_FRAMES);
  const timeAttack = () => (attack.frames = framesIn(attack.milliseconds));
  const timeVibrato = () => (vibrato.frames = Math.max(framesIn(vibrato.milliseconds), 1));

  function hearPitches(totalPower: number): void {
    const { size } = framer;
    const peaks = finder.peaks(Math.max(counts.analysed, counts.listed));
    listed = peaks.map(({ frequency, power }) => [hzOf(frequency), (2 * Math.sqrt(power)) / size]);
    if (showsNext) for (const peak of listed) postValues(box, { peak });
    const search = { size, totalPower, count: voices.length, rolloff };
    const tones = findFundamentals(peaks.slice(0, counts.analysed), search).map(({ frequency, power }) => ({
      pitch: ftom(hzOf(frequency)),
      level: decibels(power),
    }));
    assignTones(voices, tones, vibrato.frames, vibrato.depth);
  }

  function onFrame([frame]: readonly Float32Array[]): void {
    const power = finder.measure(frame);
    level = power > SILENT_POWER ? Math.max(decibels(power), 0) : 0;
    isAttack = attacks.next(level, attack);
    if (level >= attack.floor) hearPitches(power);
    else for (const voice of voices) voice.stop();
    showsNext = false;
    if (isAutomatic) report.delay(0);
  }

  function bang(): void {
    const [noteOutlet, attackOutlet, ...outlets] = box.outlets;
    for (let i = 0; i < counts.listed; i++) sendFloats(outlets[voices.length + 1], [i + 1, ...(listed[i] ?? [0, 0])]);
    sendFloat(outlets[voices.length], level);
    voices.forEach(({ tone }, i) => sendFloats(outlets[i], tone ? [tone.pitch, tone.level] : [0, 0]));
    if (isAttack) attackOutlet.bang();
    for (const { newNote } of voices) if (newNote) sendFloat(noteOutlet, newNote);
  }
  const report = reportClock(box, bang);

  function resize(wanted: number): void {
    const size = sizeFrom(box, wanted);
    framer = new Framer(size, size / 2, onFrame, { leadingZeros: size / 2 });
    finder = new PeakFinder(box, size);
  }
  resize(intOf(box.args[0]) || DEFAULT_SIZE);

  const messages = {
    npoints: withFloat(box, resize),
    'amp-range': withTwoFloats(box, (low, high) => {
      attack.floor = Math.max(low, 0);
      attack.threshold = high < attack.floor ? attack.floor + 1 : high;
    }),
    reattack: withTwoFloats(box, (milliseconds, rise) => {
      attack.milliseconds = Math.max(milliseconds | 0, 0);
      attack.rise = rise > 0 ? rise : UNREACHABLE;
      timeAttack();
    }),
    vibrato: withTwoFloats(box, (milliseconds, depth) => {
      vibrato.milliseconds = Math.max(milliseconds | 0, 0);
      vibrato.depth = depth > 0 ? depth : UNREACHABLE;
      timeVibrato();
    }),
    npartial: withFloat(box, (partial: number) => (rolloff = Math.max(partial, 0.1))),
    auto: withFloat(box, (flag: number) => (isAutomatic = flag !== 0)),
    debug: () => void (showsNext = true),
    print: () =>
      postValues(box, {
        npoints: framer.size,
        'amp-range': [attack.floor, attack.threshold],
        reattack: [attack.milliseconds, attack.rise],
        vibrato: [vibrato.milliseconds, vibrato.depth],
        npartial: rolloff,
        auto: Number(isAutomatic),
      }),
  };
  return {
    inlets: [{ bang, messages }],
    prepare(setup) {
      rate = setup.rate;
      // As in Pd, the times become frames here and when they are set, but not after `npoints`.
      timeAttack();
      timeVibrato();
      return (inputs) => framer.push(inputs);
    },
  };
}

export const fiddle = defineSignal({
  name: 'fiddle~',
  help: 'Tracks up to three pitches in a signal, with its notes, attacks and level. [sigmund~] is more accurate.',
  example: '[phasor~ 220] -> [fiddle~] -> [print note]',
  args: [
    argument('window', 'float', `A power of two from 128 to 8192; ${DEFAULT_SIZE} by default. The hop is half of it.`),
    argument('voices', 'float', `How many pitches to follow, up to ${MOST_VOICES}; 1 by default.`),
    argument('peaks', 'float', `How many sinusoids to look at, up to ${MOST_PEAKS}; ${DEFAULT_PEAKS} by default.`),
    argument('listed', 'float', 'How many sinusoids to send from one more outlet; none by default.'),
  ],
  inlets: { in: signal('The signal.') },
  outlets: outletsOf,
  messages: {
    bang: 'Sends the latest results.',
    'auto FLAG': 'With 0, results wait for a bang.',
    'npoints N': 'Changes the window.',
    'amp-range LOW HIGH': 'The least levels of a pitch and of an attack, in decibels. Default: 40 50.',
    'reattack MS DB': 'A rise of so much within this time is an attack. Default: 100 10.',
    'vibrato MS SEMITONES': 'A pitch that stays so near for this time is a note. Default: 50 0.5.',
    'npartial N': 'A harmonic N above the first counts half. Default: 7.',
    print: 'Shows the settings on the console.',
    debug: 'Shows the peaks of the next analysis on the console.',
  },
  create,
});
