/** Meters that report at an interval. */
import {
  abs,
  add,
  type Atoms,
  cell,
  control,
  defineSignal,
  floatOf,
  max,
  type Methods,
  mul,
  portable,
  type Real,
  setting,
  signal,
  type SignalBox,
  state,
} from '../../runtime/authoring/index.ts';
import { argument } from '../shared/messages.ts';

const IS_ON = cell('is on', 'f32');
const [PEAK, ENERGY, SAMPLE] = ['peak', 'energy', 'sample'].map((name) => cell(name, 'f32', { observed: true }));

const DEFAULTS = { t_metro: 300, t_hold: 1000, t_release: 300, threshold: -0.01 };
type Setting = keyof typeof DEFAULTS;

const HELP: Record<Setting, string> = {
  t_metro: 'Milliseconds between reports, at least 5.',
  t_hold: 'Milliseconds for which a peak is held.',
  t_release: 'Milliseconds in which the level falls by 8.7 dB.',
  threshold: 'The decibels above which a report counts as an overload.',
};

const decibelsOf = (amplitude: number, floor: number): number =>
  Math.min(120, Math.max(floor, 20 * portable.log10(amplitude))) || 0;

/** The levels of one box, and its clock. */
class Meter {
  overloads = 0;
  private readonly settings = { ...DEFAULTS };
  private peak = 0;
  private power = 0;
  private held = { peak: 0, milliseconds: 0 };

  constructor(private readonly box: SignalBox) {}

  /** `report` runs at each tick, and `onReset` after a reset. */
  start(names: readonly Setting[], report: () => void, onReset: () => void) {
    const { box, settings } = this;
    const wait = () => clock.delay(settings.t_metro);
    function turn(isOn: boolean): void {
      box.cell(IS_ON).set(Number(isOn));
      if (isOn) wait();
      else clock.unset();
    }
    const start = () => turn(true);
    const clock = box.clock(() => {
      wait();
      report();
    });
    const reset = () => {
      [this.overloads, this.peak, this.power, this.held] = [0, 0, 0, { peak: 0, milliseconds: 0 }];
      for (const key of [PEAK, ENERGY]) box.cell(key).set(0);
      onReset();
      wait();
    };
    const messages: Record<string, (atoms: Atoms) => void> = { start, stop: () => turn(false), reset };
    names.forEach((name, index) => {
      messages[name] = ([value]) => (settings[name] = Math.max(name === 'threshold' ? -Infinity : 5, floatOf(value)));
      messages[name]([floatOf(box.args[index]) || DEFAULTS[name]]);
    });
    return { inlets: [{ messages }], loadbang: start };
  }

  private get decay(): number {
    return portable.exp(-this.settings.t_metro / this.settings.t_release);
  }

  takePeak(): number {
    this.peak = Math.max(this.peak * this.decay, this.box.cell(PEAK).get());
    this.box.cell(PEAK).set(0);
    return this.peak;
  }

  takeHeldPeak(): number {
    const peak = this.takePeak();
    this.held.milliseconds += this.settings.t_metro;
    if (peak > this.held.peak) this.held = { peak, milliseconds: 0 };
    if (this.held.milliseconds >= this.settings.t_hold) this.held.peak = peak;
    return this.held.peak;
  }

  takeRms(): number {
    const energy = this.box.cell(ENERGY);
    const mean = (energy.get() * 1000) / (this.settings.t_metro * this.box.blocking().rate);
    energy.set(0);
    this.power = mean + this.decay * this.decay * (this.power - mean);
    return Math.sqrt(this.power);
  }

  /** Counts the level if it is above the threshold. */
  isOverload(decibels: number): boolean {
    if (decibels > this.settings.threshold) this.overloads++;
    return decibels > this.settings.threshold;
  }
}

const described = (name: string, help: string, settings: readonly Setting[]) => ({
  name,
  help,
  example: `[osc~ 220] -> [iemlib/${name} 100] -> [print]`,
  args: settings.map((each) => argument(each, 'float', `${HELP[each]} Default: ${DEFAULTS[each]}.`)),
  inlets: { in: signal('The signal.') },
  messages: {
    'start, stop': 'Turns the reports on or off.',
    reset: 'Forgets the levels and the overloads.',
    ...Object.fromEntries(settings.map((each) => [`${each} N`, HELP[each]])),
  },
});

function keepPeak(x: Real): void {
  const peak = state(PEAK);
  peak.set(max(peak.value, mul(abs(x), setting(IS_ON))));
}

function keepEnergy(x: Real): void {
  const energy = state(ENERGY);
  energy.set(add(energy.value, mul(x, x, setting(IS_ON))));
}

const PEAK_SETTINGS = ['t_metro', 't_release', 'threshold'] as const;
const RMS_SETTINGS = ['t_metro', 't_release'] as const;
const ALL_SETTINGS = ['t_metro', 't_hold', 't_release', 'threshold'] as const;
const [PEAK_FLOOR, RMS_FLOOR] = [-199.9, -99.9];

const pvu = defineSignal({
  ...described('pvu~', "Reports a signal's peak level, and counts its overloads.", PEAK_SETTINGS),
  outlets: { peak: control('In decibels, where 0 is an amplitude of 1.'), overloads: control('The count so far.') },
  create(box) {
    const [meter, [peak, overloads]] = [new Meter(box), box.outlets];
    function report(): void {
      const level = decibelsOf(meter.takePeak(), PEAK_FLOOR);
      if (meter.isOverload(level)) overloads.float(meter.overloads);
      peak.float(level);
    }
    return meter.start(PEAK_SETTINGS, report, () => {
      overloads.float(0);
      peak.float(PEAK_FLOOR);
    });
  },
  kernel: (inputs) => keepPeak(inputs.in),
});

const rvu = defineSignal({
  ...described('rvu~', "Reports a signal's RMS level.", RMS_SETTINGS),
  outlets: { out: control('In decibels, where 0 is an amplitude of 1.') },
  create(box) {
    const meter = new Meter(box);
    const report = () => box.outlets[0].float(decibelsOf(meter.takeRms(), RMS_FLOOR));
    return meter.start(RMS_SETTINGS, report, report);
  },
  kernel: (inputs) => keepEnergy(inputs.in),
});

const prvu = defineSignal({
  ...described('prvu~', "Reports a signal's RMS and peak levels, and counts its overloads.", ALL_SETTINGS),
  outlets: { out: control('A list of the RMS and the peak in decibels, and the count.') },
  create(box) {
    const meter = new Meter(box);
    function report(): void {
      const [rms, peak] = [meter.takeRms(), meter.takeHeldPeak()].map((level) => decibelsOf(level, RMS_FLOOR));
      meter.isOverload(peak);
      box.outlets[0].list([rms, peak, meter.overloads].map(Math.fround));
    }
    return meter.start(ALL_SETTINGS, report, report);
  },
  kernel(inputs) {
    keepPeak(inputs.in);
    keepEnergy(inputs.in);
  },
});

const unsig = defineSignal({
  name: 'unsig~',
  help: "Reports a signal's value at an interval.",
  example: '[phasor~ 1] -> [iemlib/unsig~ 100] -> [print]',
  args: ['interval'],
  inlets: { in: signal('The signal.'), interval: control('In milliseconds. A float also reports. Default: 300.') },
  outlets: { out: control('The latest sample.') },
  create(box) {
    let interval = floatOf(box.args[0]) || 300;
    function report(): void {
      clock.delay(interval);
      box.outlets[0].float(box.cell(SAMPLE).get());
    }
    const clock = box.clock(report);
    const cold: Methods = {
      float(value) {
        if (value > 0) interval = value;
        report();
      },
    };
    return { inlets: [undefined, cold], loadbang: report };
  },
  kernel: (inputs) => void state(SAMPLE).set(inputs.in),
});

export const meters = [pvu, rvu, prvu, unsig];
