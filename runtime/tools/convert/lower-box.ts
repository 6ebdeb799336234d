/** What an object or message box becomes in Pd, which has no params or attributes. */
import { writtenWords } from '../../../parser/pd/notes.ts';
import type { ObjectNode, RecordNode, Word } from '../../../parser/tree.ts';
import type { LiveBox } from '../../engine/patch/live-box.ts';
import { classOf } from './allowed-rewrites.ts';
import { FIRST_FLOAT_INLET, isInPd, SIGNAL_UNLESS_ARGUMENT } from './pd-objects.ts';
import { type Broadcast, feeder, messageRewriter, type StandIn } from './stand-ins.ts';

export interface Lowering {
  readonly live: LiveBox | undefined;
  /** The inlets that a signal cord reaches. */
  readonly signalInlets: readonly number[];
  /** The first words of the message boxes at its left inlet. */
  readonly selectors: readonly Word[];
  broadcastOf(param: string): Broadcast | undefined;
  warn(message: string, hint?: string): void;
}

export interface Lowered {
  readonly words: readonly Word[];
  /** Each feeds one inlet of the box. */
  readonly helpers: readonly (readonly [standIn: StandIn, inlet: number])[];
}

const paramIn = (word: Word | undefined) => (typeof word === 'object' && word.kind === 'param' ? word.name : undefined);

function warnOfDifferences(box: LiveBox, { signalInlets, selectors, warn }: Lowering): void {
  if (box.name === 'output~' && box.pdVersion < 54) {
    warn('since Pd 0.54, [output~] takes a level from 0 to 1, not in decibels', 'It still sounds the same here.');
  }
  const floatsFrom = FIRST_FLOAT_INLET.get(box.name) ?? Infinity;
  for (const [inlet, [name, { kind }]] of box.inletPorts.entries()) {
    if (inlet >= floatsFrom && signalInlets.includes(inlet)) {
      warn(`in Pd, inlet ${inlet} (${name}) of ${box.label} takes no signal`, 'Pd will leave that cord out.');
    }
    if (kind === 'dual' && selectors.includes(name)) {
      warn(`in Pd, ${box.label} has no message "${name}"`, `Send the number to inlet ${inlet} instead.`);
    }
  }
}

function objectHelpers(box: LiveBox, lowering: Lowering, withDefaults: (words: readonly Word[]) => Word[]) {
  const { declaration } = box;
  const isClone = declaration?.name === 'clone';
  const helpers: [StandIn, number][] = [];
  function feed(title: string, port: string | number, words: readonly Word[], atLoad: boolean): void {
    const inlet = typeof port === 'number' ? port : box.inletPorts.findIndex(([name]) => name === port);
    const changes = lowering.broadcastOf(paramIn(words[0]) ?? '');
    const prefix = inlet < 0 ? [port] : isClone ? ['all'] : [];
    if (box.inletCount === 0 || lowering.signalInlets.includes(inlet)) return;
    helpers.push([feeder(title, prefix, atLoad ? withDefaults(words) : undefined, changes), Math.max(0, inlet)]);
  }
  box.words.forEach((word, index) => {
    const [param, argument] = [paramIn(word), declaration?.args?.[index]];
    const port =
      declaration?.inletOfArgument?.(index, box.args) ?? (typeof argument === 'string' ? argument : undefined);
    if (param !== undefined && port !== undefined) feed(`$${param}`, port, [word], false);
  });
  for (const { name, words } of box.attributes) feed(`@${name}`, name, words, true);
  return helpers;
}

export function lowerBox(node: ObjectNode | RecordNode, lowering: Lowering): Lowered {
  const { live, signalInlets } = lowering;
  const used = new Map<string, Broadcast>();
  const withDefaults = (words: readonly Word[]) =>
    words.map((word) => {
      const broadcast = lowering.broadcastOf(paramIn(word) ?? '');
      if (broadcast) used.set(broadcast.param.name, broadcast);
      return broadcast?.param.initial ?? word;
    });
  const words = withDefaults(node.words);
  if (writtenWords(node).includes('')) lowering.warn('Pd cannot save the empty symbol "", so it is left out');
  if (node.kind !== 'object') {
    const hasInnerDollar = words.some(
      (word) => typeof word === 'object' && 'text' in word && !word.text.startsWith('$'),
    );
    if (used.size > 0 && hasInnerDollar) lowering.warn('in Pd, this message will keep the defaults of its params');
    const needsRewriting = node.kind === 'message' && used.size > 0 && !hasInnerDollar;
    return { words, helpers: needsRewriting ? [[messageRewriter(node.words, [...used.values()]), 0]] : [] };
  }
  const isOursAlone = live && !isInPd(classOf(live)) && (live.declaration || live.children[0]?.folder === '(library)');
  if (isOursAlone) lowering.warn(`Pd has no [${live.name}]`, 'It stays in the file, and still plays here.');
  if (!live || isOursAlone) return { words: withDefaults(writtenWords(node)), helpers: [] };
  warnOfDifferences(live, lowering);
  const dropsArgument = SIGNAL_UNLESS_ARGUMENT.has(live.name) && signalInlets.includes(1);
  return { words: dropsArgument ? words.slice(0, 1) : words, helpers: objectHelpers(live, lowering, withDefaults) };
}
