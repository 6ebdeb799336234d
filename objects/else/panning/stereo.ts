/** Panning and mixing of two or four channels. */
import {
  add,
  type Atoms,
  channelOf,
  clamp,
  div,
  dual,
  ge,
  gt,
  le,
  mul,
  neg,
  type Num,
  type Ports,
  type Real,
  select,
  signal,
  type SignalBox,
  sub,
} from '../../../runtime/authoring/index.ts';
import { sinOfTurns } from '../../shared/dsp/index.ts';
import { multichannelObject, signalObject } from '../parts/declare.ts';
import { perChannel } from '../parts/modes.ts';

/** sin(x·π/2), for x from 0 to 1. */
export const quarterSine = (x: Num): Real => sinOfTurns(mul(x, 0.25));

/** The gains of the left and the right for a place from -1 to 1, whose squares add up to 1. */
export function equalPower(place: Num): [left: Real, right: Real] {
  const share = mul(add(clamp(place, -1, 1), 1), 0.5);
  return [select(ge(share, 1), 0, quarterSine(sub(1, share))), select(le(share, 0), 0, quarterSine(share))];
}

const STEREO_INLETS = { left: signal('The left channel.'), right: signal('The right channel.') };
const STEREO_OUTLETS = STEREO_INLETS;
const PAN = dual({ help: 'From -1 for left to 1 for right.' });
const MC_FLAG = { '-mc': 'Gives all channels on one cord.' };

export const onPair = (box: string): string =>
  `pair = [else/${box}]\n[osc~ 220] -> [*~ 0.1] -> pair.0\n[osc~ 330] -> [*~ 0.1] -> pair.1\npair => [dac~]`;

export const panned = (box: string): string => `[osc~ 220] -> [*~ 0.1] -> [else/${box}] => [dac~]`;

const withList = (name: string) => (box: SignalBox) => ({ inlets: [{ messages: { [name]: perChannel(box, name) } }] });

const pan2 = signalObject({
  name: 'pan2~',
  help: 'Pans a signal between two channels at equal power.',
  example: panned('pan2~ -0.5'),
  args: ['pan'],
  inlets: { in: signal('The signal.'), pan: PAN },
  outlets: STEREO_OUTLETS,
  create: withList('pan'),
  kernel: ({ in: x, pan }) => equalPower(pan).map((gain) => mul(x, gain)),
});

const isJoined = (args: Atoms) => args.includes('-mc');

/** With `-mc`, an object's outlets become the channels of one. */
const joinable = (outlets: Ports) => ({
  flags: MC_FLAG,
  outlets: (args: Atoms) => (isJoined(args) ? { out: signal('All the channels.') } : outlets),
  create: (box: SignalBox) => ({ channels: () => (isJoined(box.args) ? Object.keys(outlets).length : 1) }),
  variant: (box: SignalBox) => isJoined(box.args),
});

const dealt = (channels: readonly Real[], isOneCord: boolean) =>
  isOneCord ? [channels] : channels.map((one) => [one]);

const balance = multichannelObject({
  name: 'balance~',
  help: 'Turns down one side of a stereo signal and up the other, at equal power.',
  example: onPair('balance~ 0.5'),
  ...joinable(STEREO_OUTLETS),
  args: ['balance'],
  inlets: (args: Atoms): Ports =>
    (isJoined(args) ? { in: signal('Both channels.'), balance: PAN } : { ...STEREO_INLETS, balance: PAN }) as Ports,
  kernel(inputs, { variant }) {
    const sides = variant ? [0, 1].map((i) => channelOf(inputs.in, i)) : [inputs.left[0], inputs.right[0]];
    return dealt(
      equalPower(inputs.balance[0]).map((gain, i) => mul(sides[i], gain)),
      variant,
    );
  },
});

const pan4 = multichannelObject({
  name: 'pan4~',
  help: 'Pans a signal between four corners at equal power.',
  example: '[osc~ 220] -> [*~ 0.1] -> [else/pan4~ 0.5 -0.2] => [dac~ 1 2 3 4]',
  ...joinable({
    leftBack: signal('Left, at the back.'),
    leftFront: signal('Left, at the front.'),
    rightFront: signal('Right, at the front.'),
    rightBack: signal('Right, at the back.'),
  }),
  args: ['x', 'y'],
  inlets: { in: signal('The signal.'), x: PAN, y: dual({ help: 'From -1 for back to 1 for front.' }) },
  kernel({ in: [input], x: [x], y: [y] }, { variant }) {
    const [[left, right], [back, front]] = [equalPower(x), equalPower(y)];
    const corners = [mul(left, back), mul(left, front), mul(right, front), mul(right, back)];
    return dealt(
      corners.map((gain) => mul(input, gain)),
      variant,
    );
  },
});

/** With θ = |pan|·π/2, the far side is scaled by cos θ, and the near one becomes (near + far·sin θ) / (1 + |pan|). */
const panStereo = signalObject({
  name: 'pan.stereo~',
  help: 'Pans a stereo signal, by moving one channel into the other.',
  example: onPair('pan.stereo~ 0.5'),
  args: ['pan'],
  inlets: { ...STEREO_INLETS, pan: { ...PAN, range: [-1, 1] } },
  outlets: STEREO_OUTLETS,
  create: withList('pan'),
  kernel({ left, right, pan }) {
    const side = (own: Real, other: Real, towards: Real) =>
      select(
        gt(towards, 0),
        div(add(own, mul(other, quarterSine(towards))), add(1, towards)),
        mul(own, quarterSine(add(1, towards))),
      );
    return [side(left, right, neg(pan)), side(right, left, pan)];
  },
});

const width = signalObject({
  name: 'width~',
  help: 'Narrows or widens a stereo signal.',
  example: onPair('width~ 0.5'),
  args: ['width'],
  inlets: {
    ...STEREO_INLETS,
    width: dual({ help: '1 leaves it as it is, 0 is mono, and -1 swaps the sides.', default: 1 }),
  },
  outlets: STEREO_OUTLETS,
  create: withList('width'),
  kernel({ left, right, width: amount }) {
    const [mid, side] = [mul(add(left, right), 0.5), mul(sub(left, right), 0.5, amount)];
    return [add(mid, side), sub(mid, side)];
  },
});

const MID_AND_SIDE = { mid: signal('Half the sum of left and right.'), side: signal('Half their difference.') };

const encoder = signalObject({
  name: 'ms.enc~',
  help: 'Turns left and right into mid and side.',
  example: onPair('ms.enc~'),
  inlets: STEREO_INLETS,
  outlets: MID_AND_SIDE,
  kernel: ({ left, right }) => [mul(add(left, right), 0.5), mul(sub(left, right), 0.5)],
});

const decoder = signalObject({
  name: 'ms.dec~',
  help: 'Turns mid and side into left and right.',
  example: onPair('ms.dec~'),
  inlets: MID_AND_SIDE,
  outlets: STEREO_OUTLETS,
  kernel: ({ mid, side }) => [add(mid, side), sub(mid, side)],
});

export const stereoPanners = [pan2, balance, pan4, panStereo, width, encoder, decoder];
