/** The objects that shape the graph itself, and so belong to the engine. */
import type { CueNode, ParamNode } from '../../../../parser/tree.ts';
import { control, defineControl } from '../../../authoring/declaration.ts';
import { sendAtom } from '../../../authoring/messages.ts';
import { declare } from '../declare.ts';
import type { Structure } from '../catalogue.ts';
import { paramMethods } from '../holder.ts';
import type { LiveBox } from '../live-box.ts';
import { blocks } from './block.ts';
import { clone } from './clone.ts';
import { portals } from './portals.ts';
import { voices } from './voices.ts';

const declareBox = defineControl({
  name: 'declare',
  help: 'Adds folders to those searched for abstractions and sounds, and asks for libraries.',
  example: '[declare -path sounds -lib tildeflow]',
  args: [
    {
      name: 'flags',
      type: 'rest',
      help: '`-path FOLDER`, `-lib LIBRARY`, `-stdpath` or `-stdlib`. A folder named as a library asks for it too.',
    },
  ],
  inlets: {},
  outlets: {},
  create(box) {
    declare((box as LiveBox).canvas, box.args);
    return {};
  },
});

const importBox = defineControl({
  name: 'import',
  help: 'Asks for libraries, as `[declare -lib]` does.',
  example: '[import tildeflow]',
  args: [{ name: 'libraries', type: 'rest', help: 'Their names.' }],
  inlets: { in: control('A bang gives the next name, and `rewind` goes back to the first.') },
  outlets: { name: control('A name.'), end: control('A bang after the last.') },
  create(box) {
    declare(
      (box as LiveBox).canvas,
      box.args.flatMap((name) => ['-lib', name]),
    );
    let next = 0;
    const bang = () => (next < box.args.length ? sendAtom(box.outlets[0], box.args[next++]) : box.outlets[1].bang());
    return { inlets: [{ bang, messages: { rewind: () => (next = 0) } }] };
  },
});

const param = defineControl({
  name: '#param',
  help: 'A value set from outside.',
  example: 'param level 0.5 0..1',
  inlets: { in: control('Sets the value. A bang sends it again.') },
  outlets: { out: control('The value, at load and on each change.') },
  create(given) {
    const box = given as LiveBox;
    const own = box.canvas.params.get((box.node as ParamNode).name)!;
    const send = () => sendAtom(box.outlets[0], own.value);
    box.untilDeleted(own.follow(send));
    return { inlets: [{ ...paramMethods(box, own), bang: send }], loadbang: send };
  },
});

const cue = defineControl({
  name: '#cue',
  help: 'Bangs at a logical time.',
  example: 'at 2s: [print]',
  inlets: {},
  outlets: { out: control('A bang.') },
  create(box) {
    const clock = box.clock(() => box.outlets[0].bang());
    return { loadbang: () => clock.delay(((box as LiveBox).node as CueNode).milliseconds) };
  },
});

export const structure: Structure = {
  pd: { title: 'Structure', objects: [...portals, clone, ...blocks, declareBox, importBox, param, cue] },
  tildeflow: { title: 'Polyphony', objects: [voices] },
};
