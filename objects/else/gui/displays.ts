/** Boxes that only draw. They keep their ports, and pass on what ELSE's pass on. */
import {
  control,
  type Control,
  forwardingTo,
  type Ports,
  signal,
  type SignalInstance,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { Wiring } from '../../pd/gui/names.ts';
import { ignoring } from '../../shared/messages.ts';
import { controlObject, listArgument, type Messages, signalObject } from '../parts/declare.ts';
import { onTone, printed } from '../parts/examples.ts';
import { isOn } from '../parts/numbers.ts';
import { flagValue, NAME_MESSAGES } from './properties.ts';

export const PROPERTIES = [listArgument('properties', 'As ELSE saves them, or its flags.')];

const drawsOnly = (looks: string): SignalInstance => ({
  inlets: [{ bang: () => {}, list: () => {}, messages: ignoring(looks) }],
});

const graph = signalObject({
  name: 'graph~',
  help: 'A plot of a signal. It passes the signal on, and draws nothing.',
  example: onTone('graph~'),
  args: PROPERTIES,
  inlets: { in: signal('The signal.') },
  outlets: { out: signal('The same signal.') },
  create: () => drawsOnly('size skip ext clear bgcolor fgcolor width range dim'),
  kernel: ({ in: x }) => x,
});

const plot = (name: string, what: string, inlets: Ports, looks: string) =>
  signalObject({
    name,
    help: `${what} It draws nothing.`,
    example: `[osc~ 440] -> [else/${name}]`,
    args: PROPERTIES,
    inlets,
    outlets: {},
    create: () => drawsOnly(looks),
    kernel: () => {},
  });

const passing = (name: string, what: string, message: string) =>
  controlObject({
    name,
    help: `${what} It passes its input on, and draws nothing.`,
    example: printed(message, name),
    args: PROPERTIES,
    inlets: { in: control('What it shows.') },
    outlets: { out: control('The same.') },
    create: (box) => ({ inlets: [forwardingTo(box.outlets[0])] }),
  });

const zbiplot = controlObject({
  name: 'zbiplot',
  help: 'A plot of poles and zeros. It draws nothing.',
  example: '[loadbang] -> (0.5 0.5 0.5 -0.5) -> [else/zbiplot]',
  inlets: { poles: control('The poles, or `coeff` and five coefficients.'), zeros: control('The zeros.') },
  outlets: {},
  create: () => ({ inlets: [{ list: () => {}, messages: ignoring('coeff') }, { list: () => {} }] }),
});

const pic = controlObject({
  name: 'pic',
  help: 'A picture that bangs when it is clicked. It draws nothing.',
  example: '[else/pic] -> [print]',
  args: PROPERTIES,
  inlets: { in: control('Messages.') },
  outlets: { out: control('A bang for a click, or with `latch`, 1 and then 0.') },
  messages: { 'latch N': 'Unless 0, a click gives 1 and then 0.', ...NAME_MESSAGES },
  create(box) {
    const saved = typeof box.args[0] === 'number' ? box.args : [];
    const wiring = new Wiring(box);
    let isLatched = isOn(saved[5]) || box.args.includes('-latch');
    const messages: Messages = {
      ...ignoring('open set outline size offset'),
      latch: ([flag]) => void (isLatched = isOn(flag)),
    };
    const methods = wiring.connect(saved[2] ?? flagValue(box, 'send'), saved[3] ?? flagValue(box, 'receive'), {
      messages,
    });
    const work = () =>
      isLatched ? [1, 0].forEach((value) => wiring.emit((to) => to.float(value))) : wiring.emit((to) => to.bang());
    // Most pictures are only illustrations.
    const isUsed = () => box.outlets[0].isConnected;
    return Object.defineProperty({ inlets: [methods] }, 'control', {
      get: () => (isUsed() ? (): Control => ({ kind: 'bang', label: symbolOf(saved[1]), work }) : undefined),
    });
  },
});

const openfile = controlObject({
  name: 'openfile',
  help: 'A link to a file or a web page. It never opens anything, and warns if it is asked to.',
  example: '[else/openfile -h notes.txt]',
  args: PROPERTIES,
  inlets: { in: control('A bang, or `open`.') },
  outlets: {},
  create(box) {
    const refuse = () => box.warn('a patch may not open files or links in other programs');
    return { inlets: [{ bang: refuse, messages: { open: refuse } }] };
  },
});

export const displays = [
  graph,
  plot('spectrograph~', 'A plot of a spectrum.', { in: signal('The signal.') }, 'size db log dim rate'),
  plot(
    'scope~',
    'An oscilloscope.',
    { x: signal('The signal.'), y: signal('A second one, for the other axis.') },
    'nsamples nlines dim range fgcolor bgcolor gridcolor trigger triglevel rate delay receive drawstyle',
  ),
  passing('display', 'Shows any message.', 'hello 1'),
  passing('biplot', "A plot of a biquad's response.", '1.41 -0.74 0.08 0.17 0.08'),
  zbiplot,
  pic,
  openfile,
];
