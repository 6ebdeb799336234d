/** Invents names for the chains that a printed patch refers to. */
import type { BoxNode } from '../tree.ts';
import { NAME } from './values.ts';

const OPERATORS = new Map(
  Object.entries({
    '+': 'sum',
    '-': 'minus',
    '*': 'times',
    '/': 'divide',
    '%': 'rest',
    b: 'bang',
    f: 'float',
    i: 'int',
    t: 'trigger',
    v: 'value',
    bng: 'button',
    tgl: 'toggle',
    nbx: 'number',
    hsl: 'slider',
    vsl: 'slider',
  }),
);
const NAMED_BY_ARGUMENT = /^(?:pd|r|receive|s|send|catch|throw|inlet|outlet)$/;

function asName(text: string): string {
  const name = (text.match(/[\p{L}\d]+/gu) ?? []).join('-').replace(/^[\d-]+/, '');
  return NAME.test(name) ? name.slice(0, 24).replace(/-$/, '') : '';
}

/** A word for what a box is: `osc` for `[osc~ 440]`, `pitch` for `[r pitch]`. */
export function stemOf(box: BoxNode): string {
  if (box.kind === 'floatatom') return 'number';
  if (box.kind !== 'object' && box.kind !== 'subpatch') return box.kind;
  const [first = '', second = ''] = box.words
    .slice(0, 2)
    .map((word) => (typeof word === 'string' ? word : typeof word === 'object' && 'text' in word ? word.text : ''));
  const className = first.replace(/~$/, '');
  const argument = NAMED_BY_ARGUMENT.test(className) ? asName(second) : '';
  return argument || OPERATORS.get(className) || asName(className) || 'box';
}

export class Namer {
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();

  constructor(reserved: Iterable<string>) {
    this.taken = new Set(reserved);
  }

  /** `stem`, or if that is taken, `stem`, the joint and a number. */
  fresh(stem: string, joint = ''): string {
    let count = this.counts.get(stem) ?? 1;
    let name = stem;
    while (this.taken.has(name)) name = `${stem}${joint || (/\d$/.test(stem) ? '-' : '')}${++count}`;
    this.counts.set(stem, count);
    this.taken.add(name);
    return name;
  }
}
