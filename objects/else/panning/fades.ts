/** Crossfades, and fades that follow a gate. */
import {
  abs,
  add,
  type Atoms,
  clamp,
  div,
  dual,
  eq,
  feedback,
  gt,
  max,
  min,
  mul,
  ne,
  neg,
  type ObjectDeclaration,
  type Ports,
  previous,
  type Real,
  select,
  signal,
  single,
  sqrt,
  sub,
} from '../../../runtime/authoring/index.ts';
import { argument } from '../../shared/messages.ts';
import { listArgument, signalObject } from '../parts/declare.ts';
import { shapingTone } from '../parts/examples.ts';
import { between, indicator, latch, nearest, samplesOf } from '../parts/kernels.ts';
import { choice } from '../parts/modes.ts';
import { times } from '../parts/numbers.ts';
import { ALL_CHANNELS, countArgument, numberedInputs, portCount, signalsIn, signalsOut } from '../parts/ports.ts';
import { equalPower, onPair, quarterSine } from './stereo.ts';

const FADE = choice('fade', ['quartic', 'lin', 'sin', 'sqrt', 'hann', 'linsin', 'hannsin']);
type Fade = (typeof FADE.words)[number];

const FADES: Record<Fade, (x: Real) => Real> = {
  quartic: (x) => mul(x, x, x, x),
  lin: (x) => x,
  sin: quarterSine,
  sqrt,
  hann: (x) => mul(quarterSine(x), quarterSine(x)),
  linsin: (x) => sqrt(mul(x, abs(quarterSine(x)))),
  hannsin: (x) => mul(quarterSine(x), sqrt(abs(quarterSine(x)))),
};

const FADE_MESSAGES = { [FADE.words.join(', ')]: 'Chooses the curve. The first is the default.' };

const fader = signalObject({
  name: 'fader~',
  help: 'Bends a signal from 0 to 1 into the curve of a fade.',
  example: shapingTone('[phasor~ 2]', 'fader~ sin'),
  args: [argument('curve', 'symbol', 'As one of the messages.')],
  inlets: { in: signal('From 0 to 1.') },
  outlets: { out: signal('The gain.') },
  messages: FADE_MESSAGES,
  create(box) {
    FADE.pick(box, box.args[0]);
    return { inlets: [{ messages: FADE.messages(box) }] };
  },
  variant: FADE.of,
  kernel: ({ in: x }, { variant }) => FADES[variant](clamp(x, 0, 1)),
});

/** Rises along the curve to the gate's level, and falls along its mirror image. */
function gatedGain(gate: Real, fadeIn: Real, fadeOut: Real, fade: Fade, rate: number): Real {
  const isOpen = gt(gate, 0);
  const opened = indicator(isOpen);
  const isTurning = ne(opened, previous(opened));
  const length = max(1, nearest(samplesOf(select(isOpen, fadeIn, fadeOut), rate)));
  const t = single(
    min(
      1,
      div(
        feedback((count) => select(isTurning, 0, add(count, 1)), 'f64'),
        length,
      ),
    ),
  );
  const shaped = FADES[fade](select(isOpen, t, sub(1, t)));
  return feedback((last) => {
    const from = latch(isTurning, last);
    return select(isOpen, between(from, latch(isTurning, gate), shaped), mul(from, shaped));
  });
}

function autofade(name: string, timeNames: readonly string[]): ObjectDeclaration {
  const hasInlets = !name.includes('.mc');
  const countOf = (args: Atoms) => (hasInlets ? portCount(args, timeNames.length, 1) : 1);
  return signalObject<string, string, { fade: Fade; count: number }>({
    name,
    help: `Fades ${hasInlets ? 'signals' : 'the channels of a cord'} in when a gate opens, and out when it closes.`,
    example: `fade = [else/${name} sin 50]\n[osc~ 440] -> fade -> [*~ 0.1] => [dac~]\n[else/pulse~ 2] -> fade.gate`,
    args: [
      listArgument(
        'settings',
        `A curve if wanted, then ${timeNames.join(' and ')}${hasInlets ? ', then the number of channels' : ''}.`,
      ),
    ],
    inlets: (args: Atoms): Ports => ({
      ...signalsIn(countOf(args)),
      gate: signal('Open while it is positive. Its level is the gain.'),
    }),
    outlets: (args) => signalsOut(countOf(args)),
    attributes: Object.fromEntries(
      timeNames.map((time) => [time, { help: 'The time of the fade.', unit: 'ms', default: 10 }]),
    ),
    messages: FADE_MESSAGES,
    create(box) {
      FADE.pick(box, box.args[0]);
      const numbers = box.args.filter((atom) => typeof atom === 'number');
      numbers.slice(0, timeNames.length).forEach((time, i) => box.parameter(timeNames[i]).set(time));
      return { inlets: [{ messages: FADE.messages(box) }] };
    },
    variant: (box) => ({ fade: FADE.of(box), count: countOf(box.args) }),
    kernel(inputs, { rate, variant }) {
      const gain = gatedGain(inputs.gate, inputs[timeNames[0]], inputs[timeNames.at(-1)!], variant.fade, rate);
      return numberedInputs(inputs, variant.count).map((x) => mul(x, gain));
    },
  });
}

const CROSSFADE = {
  flags: { '-lin': 'As `lin 1`.' },
  attributes: { lin: { help: 'Unless 0, the gains add up to 1, and not their squares.' } },
};
const MIX = dual({ help: 'From -1 for the first to 1 for the second.', range: [-1, 1] });

function crossfade(a: Real, b: Real, mix: Real, lin: Real): Real {
  const [first, second] = equalPower(mix).map((gain, i) =>
    select(eq(lin, 0), gain, mul(0.5, add(1, i ? mix : neg(mix)))),
  );
  return add(mul(a, first), mul(b, second));
}

const xfade = signalObject({
  name: 'xfade~',
  help: 'Crossfades between two sources.',
  example: onPair('xfade~ 1 0.3'),
  ...CROSSFADE,
  args: [countArgument('How many inlets each source has. Default: 1.'), 'mix'],
  inlets: (args: Atoms): Ports => ({
    ...signalsIn(portCount(args, 0, 1), 'a'),
    ...signalsIn(portCount(args, 0, 1), 'b'),
    mix: MIX,
  }),
  outlets: (args) => signalsOut(portCount(args, 0, 1)),
  variant: ({ args }) => portCount(args, 0, 1),
  kernel: (inputs, { variant }) =>
    times(variant, (k) => crossfade(inputs[`a${k}`], inputs[`b${k}`], inputs.mix, inputs.lin)),
});

const xfadeChannels = signalObject({
  name: 'xfade.mc~',
  help: 'Crossfades between two multichannel cords.',
  example: onPair('xfade.mc~ 0.3'),
  ...CROSSFADE,
  args: ['mix'],
  inlets: { a: signal('The first source.'), b: signal('The second source.'), mix: MIX },
  outlets: ALL_CHANNELS,
  kernel: ({ a, b, mix, lin }) => crossfade(a, b, mix, lin),
});

export const fades = [
  fader,
  autofade('autofade~', ['fade']),
  autofade('autofade.mc~', ['fade']),
  autofade('autofade2~', ['fadein', 'fadeout']),
  autofade('autofade2.mc~', ['fadein', 'fadeout']),
  xfade,
  xfadeChannels,
];
