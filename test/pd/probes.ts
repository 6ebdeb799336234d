/** Small patches that each work one object of a library, with the arguments and messages of its help patch. */
import { parse } from '../../parser/index.ts';
import { savedSpelling } from '../../parser/pd/words.ts';
import type { BoxNode, PatchTree, Word } from '../../parser/tree.ts';
import { type Atoms, type ObjectDeclaration, type Ports, portsOf } from '../../runtime/authoring/index.ts';
import type { Random } from './autoplay.ts';

const FORMS = 2;
const EVENTS = 30;
const NUMBERS = [0, 1, 1, 2, 3, 0.25, 0.8, 7, 20, 64, 150, 440];
const A_NUMBER = '\\$1';
const UNWANTED =
  /\\;|\\\$0|\b(open|read\w*|write\w*|save\w*|load|print|help|click|vis|\w*debug|verbose|state|status)\b/;

/** Pd loads these from one file each, and then knows their objects only without a prefix. */
const UNPREFIXED = ['zexy', 'iemlib'];

const spelled = (words: readonly Word[]): string => words.map(savedSpelling).join(' ');
const wordsIn = (box: BoxNode): readonly Word[] => ('words' in box ? box.words : []);

/** What the help patch sends from a box: a message's text, with `$1` for a number. */
function messageFrom(box: BoxNode): string | undefined {
  const [text, name] = [spelled(wordsIn(box)), box.kind === 'object' ? String(box.words[0]) : box.kind];
  if (box.kind === 'message') return UNWANTED.test(text) ? undefined : text;
  if (['bng', 'metro', 'loadbang'].includes(name)) return 'bang';
  return ['floatatom', 'hsl', 'vsl', 'nbx', 'tgl', 'hradio', 'vradio'].includes(name) ? A_NUMBER : undefined;
}

interface Uses {
  /** The arguments of each box of the object, by their text. */
  readonly forms: Map<string, readonly Word[]>;
  /** By inlet. */
  readonly messages: string[][];
  readonly signalInlets: Set<number>;
}

function gatherUses({ boxes, cords }: PatchTree, names: readonly string[], uses: Uses): Uses {
  boxes.forEach((box, index) => {
    if (box.kind === 'subpatch') gatherUses(box.body, names, uses);
    if (box.kind !== 'object' || !names.includes(String(box.words[0]))) return;
    uses.forms.set(spelled(box.words.slice(1)), box.words.slice(1));
    for (const { from, to } of cords.filter((cord) => cord.to.box === index)) {
      const [source, inlet] = [boxes[from.box], Number(to.port ?? 0)];
      const message = messageFrom(source);
      if (message) (uses.messages[inlet] ??= []).push(message);
      if (source.kind === 'object' && String(source.words[0]).endsWith('~')) uses.signalInlets.add(inlet);
    }
  });
  return uses;
}

/** Gathers the records of a .pd file. It declares a library. */
export class PdPatch {
  private readonly boxes: string[] = [];
  private readonly cords: string[] = [];

  constructor(private readonly library: string) {}

  add(kind: 'obj' | 'msg', text: string): number {
    return this.boxes.push(`#X ${kind} 0 0 ${text};`) - 1;
  }

  connect(from: number, outlet: number, to: number, inlet: number): void {
    this.cords.push(`#X connect ${from} ${outlet} ${to} ${inlet};`);
  }

  /** Joins boxes by their first ports, and gives the last. */
  chain(...boxes: number[]): number {
    boxes.slice(1).forEach((box, i) => this.connect(boxes[i], 0, box, 0));
    return boxes.at(-1)!;
  }

  get text(): string {
    return ['#N canvas 0 0 400 300 12;', `#X declare -lib ${this.library};`, ...this.boxes, ...this.cords, ''].join(
      '\n',
    );
  }
}

/** Whether each port is for a signal. */
export function signalPorts(ports: Ports | ((args: Atoms) => Ports), words: readonly Word[]): boolean[] {
  const args = words.map((word) => (typeof word === 'object' ? savedSpelling(word) : word));
  const end = args.findIndex((atom) => String(atom).startsWith('@'));
  return Object.values(portsOf(ports, end < 0 ? args : args.slice(0, end))).map(({ kind }) => kind !== 'control');
}

function probe(
  library: string,
  name: string,
  object: ObjectDeclaration,
  args: readonly Word[],
  uses: Uses,
  random: Random,
) {
  const pick = <Item>(items: readonly Item[]) => items[Math.floor(random() * items.length)];
  const patch = new PdPatch(library);
  const written = UNPREFIXED.includes(library) ? name : `${library}/${name}`;
  const [subject, start, adc, dac] = [`${written} ${spelled(args)}`, 'loadbang', 'adc~', 'dac~'].map((text) =>
    patch.add('obj', text),
  );
  const inlets = signalPorts(object.inlets, args);
  inlets.forEach((isSignal, inlet) => {
    if (!isSignal || !uses.signalInlets.has(inlet)) return;
    const needsSignal = !uses.messages[inlet]?.includes(A_NUMBER) || (inlet === 0 && inlets.length > 2);
    if (needsSignal || random() < 0.4) patch.connect(adc, inlet % 2, subject, inlet);
  });
  signalPorts(object.outlets, args).forEach((isSignal, outlet) => {
    if (isSignal) patch.connect(subject, outlet, dac, outlet % 2);
    else patch.connect(subject, outlet, patch.add('obj', `print out${outlet}`), 0);
  });
  for (let event = 0; inlets.length > 0 && event < EVENTS; event++) {
    const inlet = random() < 0.5 ? 0 : Math.floor(random() * inlets.length);
    const usual = inlet === 0 && !inlets[0] ? [A_NUMBER, 'bang', '\\$1 \\$2 \\$3'] : [A_NUMBER];
    const delay = patch.add('obj', `delay ${(event * 100 + random() * 90).toFixed(1)}`);
    const message = patch.add(
      'msg',
      pick(uses.messages[inlet] ?? usual).replace(/\\\$\d/g, () => `${pick(NUMBERS)}`),
    );
    patch.connect(patch.chain(start, delay, message), 0, subject, inlet);
  }
  return patch.text;
}

/** Up to two patches, as text. Each sends the object thirty messages in three seconds. */
export function probesOf(
  library: string,
  name: string,
  object: ObjectDeclaration,
  help: Uint8Array,
  random: Random,
): string[] {
  const { tree } = parse(help, `${name}-help.pd`);
  const uses = gatherUses(tree, [name, `${library}/${name}`], {
    forms: new Map(),
    messages: [],
    signalInlets: new Set(),
  });
  const shuffled = [...uses.forms.values()].map((args) => ({ args, rank: random() })).sort((a, b) => a.rank - b.rank);
  return shuffled.slice(0, FORMS).map(({ args }) => probe(library, name, object, args, uses, random));
}
