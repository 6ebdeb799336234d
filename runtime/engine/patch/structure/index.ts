/** The objects that shape the graph itself, and so belong to the engine. */
import type { CueNode, ParamNode } from '../../../../parser/tree.ts';
import { control, defineControl, type Family } from '../../../authoring/declaration.ts';
import { sendAtom } from '../../../authoring/messages.ts';
import { declarePaths } from '../abstraction.ts';
import { paramMethods } from '../holder.ts';
import type { LiveBox } from '../live-box.ts';
import { blocks } from './block.ts';
import { clone } from './clone.ts';
import { portals } from './portals.ts';

const declare = defineControl({
  name: 'declare',
  help: 'Adds folders to those searched for abstractions and sounds.',
  example: '[declare -path sounds]',
  args: [{ name: 'flags', type: 'rest', help: '`-path FOLDER` or `-stdpath FOLDER`. `-lib` is ignored.' }],
  inlets: {},
  outlets: {},
  create(box) {
    declarePaths((box as LiveBox).canvas, box.args);
    return {};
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

export const structure: Family = { title: 'Structure', objects: [...portals, clone, ...blocks, declare, param, cue] };
