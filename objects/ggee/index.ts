/** The most used objects of ggee 0.28. */
import { control, defineControl, type Family } from '../../runtime/authoring/index.ts';
import { ownerAbove } from '../pd/system/patch.ts';
import { argument } from '../shared/messages.ts';
import { designers } from './designers.ts';
import { moog } from './moog.ts';

const getdir = defineControl({
  name: 'getdir',
  help: "Gives the patch's folder.",
  example: '[loadbang] -> [ggee/getdir] -> [print]',
  args: [argument('levels', 'float', 'How many patches to go up from an abstraction.')],
  inlets: { in: control('A bang.') },
  outlets: { out: control('The folder.') },
  create: ({ args, canvas, outlets: [out] }) => ({
    inlets: [{ bang: () => out.symbol(ownerAbove(canvas, args[0]).folder) }],
  }),
});

const stripdir = defineControl({
  name: 'stripdir',
  help: 'Gives what follows the last slash of a path.',
  example: '[loadbang] -> (symbol takes/rain.wav) -> [ggee/stripdir] -> [print]',
  inlets: { in: control('A symbol.') },
  outlets: { out: control('The name. A path with no slash gives nothing.') },
  create: ({ outlets: [out] }) => ({
    inlets: [{ symbol: (path) => void (path.includes('/') && out.symbol(path.slice(path.lastIndexOf('/') + 1))) }],
  }),
});

const image = defineControl({
  name: 'image',
  help: 'A picture. With no screen, it does nothing.',
  example: '[ggee/image logo.gif]',
  args: [argument('file', 'rest', 'It is not read.')],
  inlets: { in: control('Messages about its looks.') },
  outlets: { out: control('Silent.') },
  create: () => ({ inlets: [{ anything() {} }] }),
});

export const families: readonly Family[] = [
  { title: 'Filters', objects: [moog, ...designers] },
  { title: 'Paths and pictures', objects: [getdir, stripdir, image] },
];
