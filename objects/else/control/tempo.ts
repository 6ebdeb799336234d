/** Metronomes and rhythms. */
import {
  add,
  and,
  type Atoms,
  cell,
  clamp,
  control,
  div,
  double,
  dual,
  floatOf,
  ge,
  max,
  mul,
  ne,
  or,
  portable,
  select,
  setting,
  signal,
  spare,
  state,
  sub,
  TICKS_PER_MILLISECOND,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { pow } from '../../shared/dsp/index.ts';
import { ignoring, intOf } from '../../shared/messages.ts';
import { controlObject, FLAG_ALONE, type Messages, numberArgument, signalObject } from '../parts/declare.ts';
import { heard } from '../parts/examples.ts';
import { PHASE } from '../parts/frequencies.ts';
import { banged, bangOf, fractional, indicator, latch, onset, rise } from '../parts/kernels.ts';
import { choice } from '../parts/modes.ts';
import { isOn, times, total, wholeWithin } from '../parts/numbers.ts';
import { drawing, RandomStream, SEED_FLAG, SEED_MESSAGE, seedKernel } from '../parts/random.ts';
import { pattern, SHORTEST_BEAT } from './pattern.ts';

const UNITS = ['bpm', 'ms', 'hz'] as const;

export const TEMPO_FLAGS = {
  '-on': 'Starts it at load.',
  '-ms': 'As `ms`.',
  '-hz': 'As `hz`.',
  '-mul N': 'As `mul`.',
  '-sync': 'As `sync 1`.',
  ...SEED_FLAG,
};
export const TEMPO_MESSAGES = {
  'start, stop': 'Starts or stops it.',
  'bpm, ms, hz [TEMPO SWING CYCLE]': 'Chooses the unit, at first beats a minute.',
  'set N': 'Sets the tempo from the next beat on.',
  'mul N': 'Divides each beat into so many.',
  'cycle N': 'Unless 0, the swing evens out over so many beats.',
  ...SEED_MESSAGE,
};

/** How much longer than usual the next beats are. A swing of 100 % gives from half to twice. */
function swungBeats(random: RandomStream, swing: number, cycle: number): number[] {
  const beats = times(wholeWithin(cycle, 1, 4096), () => portable.pow(1 + Math.max(swing, 0) / 100, random.bipolar()));
  return cycle >= 1 ? beats.map((beat) => (beat * beats.length) / total(beats)) : beats;
}

const tempo = controlObject({
  name: 'tempo',
  help: 'A metronome whose beats may swing at random.',
  example: '[else/tempo -on 240] -> [print]',
  flags: TEMPO_FLAGS,
  args: [
    numberArgument('tempo', 'As the second inlet.'),
    numberArgument('swing', 'As the third.'),
    numberArgument('cycle', 'As `cycle`.'),
  ],
  inlets: {
    in: control('A float starts or stops it, and a bang starts a beat now.'),
    tempo: control('The tempo, which takes effect at once.'),
    swing: control('How far a beat may stray, as a percentage.'),
  },
  outlets: { out: control('A bang for each beat.') },
  messages: {
    ...TEMPO_MESSAGES,
    'tempo N, swing N': 'As the inlets.',
    'sync N': 'Unless 0, a new tempo starts a beat at once.',
  },
  create(box, { rest, flags }) {
    const [random, clock] = [new RandomStream(box), box.clock(beat)];
    let [speed, swing, cycle] = times(3, (i) => floatOf(rest[i]));
    let unit = UNITS.find((word) => flags.has(word)) ?? 'bpm';
    let [factor, isRunning, isSyncing, coming] = [1, false, false, [] as number[]];
    // The beat that is running: its length at the usual tempo, and how many usual beats were left of it at a time.
    let [period, left, since] = [0, 0, 0];
    const usualPeriod = () =>
      Math.max({ bpm: 60000 / speed, ms: speed, hz: 1000 / speed }[unit] / factor, SHORTEST_BEAT);

    function schedule(beats: number): void {
      [period, left, since] = [speed > 0 || unit === 'ms' ? usualPeriod() : Infinity, beats, box.now()];
      if (Number.isFinite(period)) clock.delay(left * period);
      else clock.unset();
    }
    function beat(): void {
      if (coming.length === 0) coming = swungBeats(random, swing, cycle);
      schedule(coming.shift()!);
      box.outlets[0].bang();
    }
    function bang(): void {
      coming = [];
      if (isRunning) beat();
    }
    function float(state: number): void {
      isRunning = state !== 0;
      clock.unset();
      bang();
    }
    function retime(next: number): void {
      speed = next;
      if (isSyncing) bang();
      else if (isRunning) schedule(left - (box.now() - since) / TICKS_PER_MILLISECOND / period);
    }
    const choosing = (word: (typeof UNITS)[number]) => (values: Atoms) => {
      if (values === FLAG_ALONE) return;
      [unit, speed, swing, cycle] = [
        word,
        floatOf(values[0], speed),
        floatOf(values[1], swing),
        floatOf(values[2], cycle),
      ];
    };
    const messages: Messages = {
      ...Object.fromEntries(UNITS.map((word) => [word, choosing(word)])),
      start: () => float(1),
      stop: () => float(0),
      set: ([next]) => void (speed = floatOf(next)),
      tempo: ([next]) => retime(floatOf(next)),
      swing: ([next]) => void (swing = floatOf(next)),
      cycle: ([next]) => void (cycle = intOf(next)),
      mul: ([next]) => void (factor = Math.max(floatOf(next), 1)),
      sync: ([flag]) => void (isSyncing = isOn(flag)),
      seed: random.seed,
    };
    return {
      inlets: [{ bang, float, messages }, { float: retime }, { float: (next) => void (swing = next) }],
      loadbang: () => flags.has('on') && float(1),
    };
  },
});

const UNIT = choice('unit', UNITS);
const SWITCHED_ON = cell('switched on', 'f32');

const tempoSignal = signalObject({
  name: 'tempo~',
  help: 'A metronome of impulses, whose beats may swing at random.',
  example: heard('tempo~ -on 600'),
  flags: TEMPO_FLAGS,
  args: ['tempo', 'swing', 'cycle'],
  inlets: {
    gate: signal('It runs while this is not 0. A bang starts a beat now.'),
    tempo: dual({ help: 'The tempo.' }),
    swing: dual({ help: 'How far a beat may stray, as a percentage.' }),
    restart: signal('An impulse starts a beat now.'),
  },
  outlets: { out: signal('An impulse for each beat.'), phase: spare('From 0 to 1 through the beat.') },
  attributes: { mul: { help: TEMPO_MESSAGES['mul N'], default: 1 }, cycle: { help: TEMPO_MESSAGES['cycle N'] } },
  messages: TEMPO_MESSAGES,
  create(box, given) {
    const switchTo = (state: number) => box.cell(SWITCHED_ON).set(state);
    const choosing = (word: string) => (values: Atoms) => {
      UNIT.pick(box, word);
      if (values !== FLAG_ALONE)
        values.slice(0, 3).forEach((value, i) => box.parameter(['tempo', 'swing', 'cycle'][i]).set(floatOf(value)));
    };
    const messages: Messages = {
      ...Object.fromEntries(UNITS.map((word) => [word, choosing(word)])),
      ...ignoring('sync'),
      start: () => switchTo(1),
      stop: () => switchTo(0),
      set: ([next]) => box.parameter('tempo').set(floatOf(next)),
      seed: seedKernel(box, given),
    };
    switchTo(Number(given.flags.has('on')));
    return { inlets: [{ bang: bangOf(box), float: switchTo, messages }] };
  },
  variant: UNIT.of,
  kernel({ gate, tempo: speed, swing, restart, mul: factor, cycle: beats }, { rate, variant: unit }) {
    const running = indicator(or(ne(gate, 0), ne(setting(SWITCHED_ON), 0)));
    const isRestarting = or(onset(running), rise(restart), banged());
    const [held, counted, owed] = [state(PHASE), state(), state()];
    const isBeat = and(ne(running, 0), or(isRestarting, ge(held.value, 1)));
    const drawn = pow(
      add(1, div(max(swing, 0), 100)),
      drawing((draws) => draws.bipolar(isBeat)),
    );
    // The last beat of a cycle makes up for what the others have gained or lost.
    const [place, debt] = [select(isRestarting, 0, counted.value), select(isRestarting, 0, owed.value)];
    const isClosing = and(ge(beats, 1), ge(add(place, 1), trunc(beats)));
    const stretch = latch(isBeat, select(isClosing, max(0.01, sub(1, debt)), drawn));
    counted.set(select(isBeat, select(isClosing, 0, add(place, 1)), place));
    owed.set(select(isBeat, select(isClosing, 0, add(debt, sub(stretch, 1))), debt));
    const hz = { bpm: div(double(speed), 60), hz: double(speed), ms: div(1000, double(speed)) }[unit];
    const phase = select(isRestarting, 0, fractional(held.value));
    held.set(add(phase, mul(running, clamp(div(mul(hz, max(factor, 1)), mul(stretch, rate)), 0, 1))));
    return [indicator(isBeat), mul(phase, running)];
  },
});

export const metronomes = [tempo, tempoSignal, pattern];
