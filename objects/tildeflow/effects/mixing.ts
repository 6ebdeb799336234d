/** Level and place. Floats glide for 10 ms, and signals are followed as they are. */
import { add, defineSignal, dual, mul, type Real, type Setup, signal, sub } from '../../../runtime/authoring/index.ts';
import { sinOfTurns } from '../../shared/dsp/index.ts';
import { smoothed } from '../../shared/dsp/smoothing.ts';
import { decibels, gainOf } from '../noise/parts/levels.ts';

/** Two gains whose squares add up to 1, as `share` goes from 0 (all the first) to 1. */
const equalPower = <Inlet extends string>(share: Real, setup: Setup<Inlet>, inlet: Inlet): Real[] =>
  [sub(1, share), share].map((part) => smoothed(sinOfTurns(mul(part, 0.25)), setup, inlet));

export const gain = defineSignal({
  name: 'gain~',
  help: 'Changes the level of a signal in decibels, without clicks.',
  example: '[pink~] -> [gain~ -12] => [dac~]',
  args: ['gain'],
  inlets: { in: signal('Any signal.'), gain: dual(decibels('The gain.')) },
  outlets: { out: signal('The signal at its new level.') },
  kernel: ({ in: x, gain }, setup) => mul(x, smoothed(gainOf(gain), setup, 'gain')),
});

export const pan = defineSignal({
  name: 'pan~',
  help: 'Places a signal between two channels, at equal power.',
  example: 'place = [pan~] => [dac~]\n[noises~ pink] -> place\n[osc~ 0.2] -> place.position',
  args: ['position'],
  inlets: {
    in: signal('Any signal.'),
    position: dual({ help: '−1 is left, 0 the middle and 1 right.', default: 0, range: [-1, 1] }),
  },
  outlets: { left: signal('The left channel.'), right: signal('The right channel.') },
  kernel: ({ in: x, position }, setup) =>
    equalPower(mul(add(position, 1), 0.5), setup, 'position').map((side) => mul(x, side)),
});

export const xfade = defineSignal({
  name: 'xfade~',
  help: 'Fades from one signal to another, at equal power.',
  example: 'fade = [xfade~ 0.3] => [dac~]\n[noises~ brown] -> fade.a\n[noises~ velvet] -> fade.b',
  args: ['mix'],
  inlets: {
    a: signal('The signal heard at 0.'),
    b: signal('The signal heard at 1.'),
    mix: dual({ help: 'From a, at 0, to b, at 1.', default: 0, range: [0, 1] }),
  },
  outlets: { out: signal('The mix.') },
  kernel({ a, b, mix }, setup) {
    const [first, second] = equalPower(mix, setup, 'mix');
    return add(mul(a, first), mul(b, second));
  },
});
