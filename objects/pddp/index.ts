/** The boxes of the Pd Documentation Project, which many published patches carry. */
import { control, defineControl, type Family } from '../../runtime/authoring/index.ts';
import { dspSwitch } from '../shared/dsp-switch.ts';
import { argument } from '../shared/messages.ts';

const link = defineControl({
  name: 'pddplink',
  aliases: ['helplink'],
  help: 'A link to a page or a patch. Nothing is ever opened.',
  example: '[pddp/pddplink manual.html]',
  args: [argument('link', 'rest', 'As Pd saves it.')],
  inlets: { in: control('Anything, to no effect.') },
  outlets: { out: control('Silent.') },
  create: () => ({ inlets: [{ anything() {} }] }),
});

const dsp = defineControl({
  name: 'dsp',
  help: 'Turns the audio on or off.',
  example: '[loadbang] -> (1) -> [pddp/dsp]',
  inlets: { in: control('1 or 0.') },
  outlets: {},
  create: dspSwitch,
});

export const families: readonly Family[] = [{ title: 'The screen', objects: [link, dsp] }];
