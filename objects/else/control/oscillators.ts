/** Oscillators and noises that give messages, and so need no audio. Their values go from 0 to 127. */
import { type Atoms, type Box, control, floatOf, type Outlet, portable } from '../../../runtime/authoring/index.ts';
import { controlObject, type Messages, numberArgument } from '../parts/declare.ts';
import { fractionOf, isOn, sendNumbers, within } from '../parts/numbers.ts';
import { RandomStream, SEED_FLAG, SEED_MESSAGE } from '../parts/random.ts';

const TOP = 127;
const FASTEST = 100;

interface Ticking {
  /** In milliseconds. */
  readonly period: number;
  readonly leastPeriod: number;
  /** Called at each tick, with whether the phase has just started a cycle. */
  tick(phase: number, isStarting: boolean): void;
}

/** A phase that a clock moves on, from load. */
function ticking(box: Box, [freq, start]: Atoms, { period, leastPeriod, tick }: Ticking) {
  let [hz, phase, interval] = [floatOf(freq), fractionOf(floatOf(start)), period];
  let isStarting = phase === 0;
  const clock = box.clock(run);
  function run(): void {
    const [now, wasStarting] = [phase, isStarting];
    // Rounded, so that a cycle of a whole number of ticks ends on the last of them.
    const next = Math.round((phase + (hz * interval) / 1000) * 1e12) / 1e12;
    [phase, isStarting] = [fractionOf(next), hz > 0 ? next >= 1 : next <= 0 && phase > 0];
    clock.delay(interval);
    tick(now, wasStarting);
  }
  return {
    loadbang: run,
    setFrequency: (next: number) => void (hz = next),
    setPhase: (next: number) => void ([phase, isStarting] = [fractionOf(next), fractionOf(next) === 0]),
    setPeriod: (next: number) => void (interval = within(next, leastPeriod, Infinity)),
  };
}

const FREQUENCY_ARGUMENT = numberArgument('freq', 'In Hz.');
const PHASE_ARGUMENT = numberArgument('phase', 'Where it starts, from 0 to 1.');
const FREQUENCY_PORT = control('The frequency, in Hz.');
const PHASE_PORT = control('Sets the phase, from 0 to 1.');

const ticked = (
  name: string,
  help: string,
  gives: string,
  tick: (out: Outlet, phase: number, isStarting: boolean) => void,
) =>
  controlObject({
    name,
    help,
    example: `[else/${name} -rate 20 5] -> [print]`,
    flags: { '-rate MS': 'As `rate`.' },
    args: [FREQUENCY_ARGUMENT, PHASE_ARGUMENT],
    inlets: { freq: FREQUENCY_PORT, phase: PHASE_PORT },
    outlets: { out: control(gives) },
    messages: { 'rate MS': 'The time between its steps. Default: 1.' },
    create(box, { rest }) {
      const ticker = ticking(box, rest, {
        period: 1,
        leastPeriod: 0.1,
        tick: (...values) => tick(box.outlets[0], ...values),
      });
      const rate = ([time]: Atoms) => ticker.setPeriod(floatOf(time));
      return {
        inlets: [{ float: ticker.setFrequency, messages: { rate } }, { float: ticker.setPhase }],
        loadbang: ticker.loadbang,
      };
    },
  });

const peaked = (phase: number, peak: number) => (phase < peak ? phase / peak : (1 - phase) / (1 - peak));

const LFO_WAVES: Readonly<Record<string, (phase: number, width: number | undefined) => number>> = {
  sine: (phase) => 0.5 + 0.5 * portable.sin(2 * Math.PI * phase),
  tri: (phase) => peaked(fractionOf(phase + 0.25), 0.5),
  saw: (phase) => 1 - phase,
  square: (phase, width = 0.5) => Number(phase < width),
  vsaw: (phase, width = 0) => peaked(phase, within(width, 0, 1)),
};

const lfo = controlObject({
  name: 'lfo',
  help: `A slow oscillator that gives floats from 0 to ${TOP}.`,
  example: '[else/lfo -tri 2 0 50] -> [print]',
  flags: Object.fromEntries(
    ['-sine', '-tri', '-saw', '-square WIDTH', '-vsaw WIDTH'].map((form) => [form, 'As the message.']),
  ),
  args: [FREQUENCY_ARGUMENT, PHASE_ARGUMENT, numberArgument('period', 'As the third inlet.')],
  inlets: { freq: FREQUENCY_PORT, phase: PHASE_PORT, period: control('The time between floats, from 5 ms.') },
  outlets: { out: control('The wave.') },
  messages: { 'sine, tri, saw, square WIDTH, vsaw WIDTH': 'Chooses the wave.' },
  create(box, { rest }) {
    let [wave, width] = [LFO_WAVES.sine, undefined as number | undefined];
    const ticker = ticking(box, rest, {
      period: 5,
      leastPeriod: 5,
      tick: (phase) => sendNumbers(box.outlets[0], [TOP * wave(phase, width)]),
    });
    const choosing =
      (shape: typeof wave) =>
      ([value]: Atoms) =>
        void ([wave, width] = [shape, typeof value === 'number' ? value : undefined]);
    const messages = Object.fromEntries(Object.entries(LFO_WAVES).map(([name, shape]) => [name, choosing(shape)]));
    ticker.setPeriod(floatOf(rest[2]));
    const float = (hz: number) => ticker.setFrequency(within(hz, -FASTEST, FASTEST));
    return {
      inlets: [{ float, messages }, { float: ticker.setPhase }, { float: ticker.setPeriod }],
      loadbang: ticker.loadbang,
    };
  },
});

/** `isRamp` is undefined where the second argument decides it. */
const slowNoise = (name: string, help: string, isRamp?: boolean) =>
  controlObject({
    name,
    help: `${help} from 0 to ${TOP} in each cycle.`,
    example: `[else/${name} 5] -> [print]`,
    flags: SEED_FLAG,
    args: [FREQUENCY_ARGUMENT, ...(isRamp === undefined ? [numberArgument('interp', 'As `interp`.')] : [])],
    inlets: { freq: FREQUENCY_PORT, ...(isRamp === undefined && { restart: control('A bang starts a new cycle.') }) },
    outlets: { out: control('The noise.') },
    messages: { ...SEED_MESSAGE, 'interp N': 'Unless 0, it ramps.' },
    create(box, { rest }) {
      const random = new RandomStream(box);
      let [from, to, isRamping] = [0, 0, isRamp ?? isOn(rest[1])];
      function tick(phase: number, isStarting: boolean): void {
        if (isStarting) [from, to] = [to, TOP * random.unit()];
        if (isRamping || isStarting) sendNumbers(box.outlets[0], [isRamping ? from + (to - from) * phase : to]);
      }
      const ticker = ticking(box, [Math.abs(floatOf(rest[0]))], { period: 5, leastPeriod: 5, tick });
      const messages: Messages = { seed: random.seed, interp: ([flag]) => void (isRamping = isOn(flag)) };
      const float = (hz: number) => ticker.setFrequency(Math.min(Math.abs(hz), FASTEST));
      return { inlets: [{ float, messages }, { bang: () => ticker.setPhase(0) }], loadbang: ticker.loadbang };
    },
  });

export const controlOscillators = [
  ticked('phasor', `A ramp of floats from 0 to ${TOP}.`, 'The ramp.', (out, phase) => sendNumbers(out, [TOP * phase])),
  ticked(
    'impulse',
    'Bangs at a frequency that can change at any time.',
    'A bang for each cycle.',
    (out, _, isStarting) => isStarting && out.bang(),
  ),
  lfo,
  slowNoise('stepnoise', 'Gives a new random float', false),
  slowNoise('rampnoise', 'Ramps to a new random float', true),
  slowNoise('lfnoise', 'Steps or ramps to a new random float'),
];
