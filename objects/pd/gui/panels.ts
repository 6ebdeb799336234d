/** Pd's boxes that only show something. */
import { control, type Methods } from '../../../runtime/authoring/index.ts';
import { ignoring, intOf, leadingFloat, spread, toInt } from '../../shared/messages.ts';
import { Wiring } from './names.ts';
import { savedOr, widget } from './widget.ts';

const vu = widget(['vu'], 'A level meter: passes on two levels in dB.', {
  inlets: { rms: control('The RMS level; a bang sends both.'), peak: control('The peak level.') },
  outlets: { rms: control('The RMS level.'), peak: control('The peak level.') },
  create(box) {
    const levels = [-101, -101];
    const show = (index: number) => (level: number) =>
      box.outlets[index].float((levels[index] = 0.01 * (toInt(100 * level + 10000.5) - 10000)));
    const bang = () => [1, 0].forEach((index) => box.outlets[index].float(levels[index]));
    const methods = new Wiring(box).connect(undefined, savedOr(box, 11, [])[2], {
      bang,
      float: show(0),
      list: (atoms) =>
        atoms.every((atom) => typeof atom === 'number') ? spread(box, atoms, 2) : box.warn('a level must be a number'),
      messages: ignoring('scale'),
    });
    return { inlets: [methods, leadingFloat(box, show(1))] };
  },
});

const cnv = widget(['cnv', 'my_canvas'], 'A coloured panel, which knows only its position here.', {
  example: '[cnv]',
  inlets: {},
  outlets: {},
  messages: { get_pos: 'Sends its position to its send name.' },
  create(box) {
    const { args } = box;
    const [send, receive] = args.length >= 12 ? [args[3], args[4]] : args.length === 11 ? [undefined, args[3]] : [];
    const wiring = new Wiring(box);
    let position = [...box.position];
    const messages: Methods['messages'] = {
      ...ignoring('vis_size'),
      pos: ([x, y]) => void (position = [intOf(x), intOf(y)]),
      delta: ([x, y]) => void (position = [position[0] + intOf(x), position[1] + intOf(y)]),
      get_pos: () => wiring.emit((to) => to.list(position)),
    };
    wiring.connect(send, receive, { messages });
    return {};
  },
});

export const panels = [vu, cnv];
