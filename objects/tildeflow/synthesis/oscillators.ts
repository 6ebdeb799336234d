import { control, defineSignal, dual, type Int, mul, type Real, signal } from '../../../runtime/authoring/index.ts';
import { phaseMethods, runningPhase } from '../../pd/signal/phase.ts';
import { pulseWave, sawWave, triangleWave } from '../../shared/dsp/band-limited.ts';
import { phaseOf } from '../../shared/dsp/index.ts';
import { smoothed } from '../../shared/dsp/smoothing.ts';

const freq = dual({
  help: 'The frequency, which may pass through 0.',
  unit: 'Hz',
  default: 220,
});
const phase = control('A float sets the phase, in turns.');
const outlets = { out: signal('The wave, from −1 to 1 but for its overshoot.') };

const phaseAt = (hz: Real, rate: number): Int => runningPhase(phaseOf(mul(hz, 1 / rate)));

const oscillator = (name: string, help: string, wave: typeof sawWave) =>
  defineSignal({
    name,
    help,
    example: `[${name} 110] -> [*~ 0.1] => [dac~]`,
    args: ['freq'],
    inlets: { freq, phase },
    outlets,
    create: (box) => ({ inlets: [undefined, phaseMethods(box)] }),
    kernel: ({ freq: hz }, { rate }) => wave(phaseAt(hz, rate), hz, rate),
  });

const pulse = defineSignal({
  name: 'pulse~',
  help: 'A square or pulse wave without aliasing.',
  example: 'wave = [pulse~ 110]\nwave -> [*~ 0.1] => [dac~]\n[osc~ 0.3] -> [*~ 0.3] -> [+~ 0.5] -> wave.width',
  args: ['freq', 'width'],
  inlets: {
    freq,
    width: dual({
      help: 'The share of each cycle at 1. Any but 0.5 leaves an offset, which hip~ removes.',
      default: 0.5,
      range: [0, 1],
    }),
    phase,
  },
  outlets,
  create: (box) => ({ inlets: [undefined, undefined, phaseMethods(box)] }),
  kernel: ({ freq: hz, width }, setup) =>
    pulseWave(phaseAt(hz, setup.rate), smoothed(width, setup, 'width'), hz, setup.rate),
});

export const oscillators = [
  oscillator('saw~', 'A rising sawtooth wave without aliasing.', sawWave),
  oscillator('tri~', 'A triangle wave without aliasing.', triangleWave),
  pulse,
];
