import { portSide } from '../ports.ts';
import type { BoxNode, CordEnd, CordNode, PatchTree, Word } from '../tree.ts';
import { exactNumber } from '../words.ts';
import { Namer, stemOf } from './naming.ts';
import { BOX_KEYWORD } from './parse.ts';
import { type Line, type Plan, planLines } from './plan.ts';
import { type Run, runsInOrder } from './runs.ts';
import { spellAtom, spellBox, spellTime } from './spelling.ts';

const WIDTH = 100;
const INDENT = '  ';

/** What the printer may change for a more readable text. Each is a list by box index. */
export interface AllowedRewrites {
  /** The box may be created earlier or later than it is in the tree. */
  readonly mayMove: readonly boolean[];
  /** The box has no noise stream, so it may become part of a named chain. */
  readonly mayName: readonly boolean[];
}

type RewritesOf = (tree: PatchTree) => AllowedRewrites;

const portText = ({ port }: CordEnd, arrow: CordNode['arrow']) =>
  port === undefined || (port === 0 && arrow === '->') ? '' : `.${port}`;

/** Joins pieces with spaces, going on in an indented line where one would grow too long. */
function wrapped(pieces: readonly string[]): string[] {
  const lines = [pieces[0]];
  for (const piece of pieces.slice(1)) {
    if (lines[lines.length - 1].length + piece.length < WIDTH) lines[lines.length - 1] += ` ${piece}`;
    else lines.push(INDENT + piece);
  }
  return lines;
}

/** A line for each message of a saved text. With quotes or escapes, not every space could be a line break. */
function savedLines(message: string): string[] {
  if (/["\\]/.test(message)) return [`saved ${message}`];
  return `saved ${message}`
    .split(/(?<=;) /)
    .flatMap((line, i) => wrapped((i ? INDENT + line : line).split(/(?<=\S) /)));
}

class Printer {
  private readonly params: ReadonlySet<string>;
  private readonly plan: Plan;
  private readonly names = new Map<number, string>();

  constructor(
    private readonly tree: PatchTree,
    private readonly rewritesOf: RewritesOf,
    outerParams: Iterable<string>,
  ) {
    const ownParams = tree.boxes.flatMap((box) => (box.kind === 'param' ? [box.name] : []));
    this.params = new Set([...outerParams, ...ownParams]);
    const { mayMove, mayName } = rewritesOf(tree);
    const isFixed = tree.boxes.map((_, box) => !mayMove[box]);
    const runs = runsInOrder(tree, isFixed);
    this.plan = planLines(tree, runs);
    const namer = new Namer(ownParams);
    const name = ({ boxes }: Run, text: string) => boxes.forEach((box) => this.names.set(box, text));
    for (const run of runs) {
      const first = tree.boxes[run.boxes[0]];
      if (first.kind === 'param') name(run, first.name);
      else if (first.chain !== undefined) name(run, namer.fresh(first.chain, '__'));
    }
    for (const run of runs) {
      if (this.names.has(run.boxes[0]) || !this.plan.mentioned.has(run)) continue;
      const telling = run.boxes.map((box) => tree.boxes[box]).find(({ kind }) => kind === 'object');
      const stem = stemOf(telling ?? tree.boxes[run.boxes[0]]);
      name(run, namer.fresh(run.boxes.every((box) => mayName[box]) ? stem : `__${stem}`));
    }
  }

  lines(): string[] {
    const { directives, definitions, remarks = [], boxes } = this.tree;
    const remarksBefore = new Map<number, string[]>();
    for (const { text, before } of remarks) {
      const lines = text.match(/\S.{0,96}(?=\s|$)|\S+/g) ?? [''];
      const box = Math.min(before, boxes.length);
      if (!remarksBefore.has(box)) remarksBefore.set(box, []);
      remarksBefore.get(box)?.push(...lines.map((line) => `# ${line}`.trimEnd()));
    }
    const paragraph = (lines: string[]) => (lines.length > 0 ? ['', ...lines] : []);
    const remarksOn = (boxes: readonly number[]) => paragraph(boxes.flatMap((box) => remarksBefore.get(box) ?? []));
    const lines = [
      ...remarksOn([-1]),
      ...paragraph(directives.map((words) => this.record(words))),
      ...[...definitions].flatMap(([name, body]) => this.block(`patch ${name}`, body)),
      '',
      ...this.plan.lines.flatMap((line) => [...remarksOn(this.boxesOn(line)), ...this.line(line)]),
      ...remarksOn([boxes.length]),
    ];
    const spaced = lines.filter((line, i) => line !== '' || (i > 0 && lines[i - 1] !== ''));
    return spaced.at(-1) === '' ? spaced.slice(0, -1) : spaced;
  }

  private boxesOn(line: Line): readonly number[] {
    const feeder = line.run && line.source?.from.box;
    const cue = feeder !== undefined && this.tree.boxes[feeder].kind === 'cue' ? [feeder] : [];
    return [...cue, ...(line.run?.boxes ?? [])];
  }

  private message(words: readonly Word[]): string {
    return spellBox('()', words, [], { params: this.params });
  }

  private record(words: readonly Word[]): string {
    return `pd ${this.message(words)}`;
  }

  private block(opening: string, body: PatchTree): string[] {
    const inside = new Printer(body, this.rewritesOf, this.params).lines();
    if (inside.length === 0) return [`${opening} {}`];
    return ['', `${opening} {`, ...inside.map((line) => line && INDENT + line), '}', ''];
  }

  private box(box: BoxNode): string {
    const context = { params: this.params };
    switch (box.kind) {
      case 'object': {
        const order = box.x !== undefined && portSide(box) ? [{ name: 'order', values: [box.x], at: box.at }] : [];
        const text = spellBox('[]', box.words, [...box.attributes, ...order], context);
        return BOX_KEYWORD.test(text) ? `[\\${text.slice(1)}` : text;
      }
      case 'message':
        return this.message(box.words);
      case 'subpatch':
        return spellBox('[]', box.words, [], context);
      case 'param':
        return `param ${box.name} ${spellAtom(box.initial)} ${box.range?.map(exactNumber).join('..') ?? ''}`.trimEnd();
      case 'cue':
        return `at ${spellTime(box.milliseconds)}:`;
      case 'comment':
        return this.record(['text', ...box.words]);
      case 'array':
      case 'scalar':
        return this.record([box.kind, ...box.words]);
      default:
        return spellBox('[]', [box.kind, ...box.words], [], context);
    }
  }

  private mention(end: CordEnd, arrow: CordNode['arrow']): string {
    return `${this.names.get(end.box)}${portText(end, arrow)}`;
  }

  private sinks(cords: readonly CordNode[], lead = cords[0]?.arrow as string): string[] {
    return cords.map(({ to, arrow }, i) => {
      return `${i === 0 ? `${lead} ` : ''}${this.mention(to, arrow)}${i + 1 < cords.length ? ',' : ''}`;
    });
  }

  private line(line: Line): string[] {
    const { boxes } = this.tree;
    const { sinks } = line;
    if (!line.run) return wrapped([this.mention(sinks[0].from, sinks[0].arrow), ...this.sinks(sinks)]);
    const { run, source } = line;
    const first = boxes[run.boxes[0]];
    const text = this.box(first);
    if (first.kind === 'cue') return wrapped(sinks.length > 0 ? this.sinks(sinks, text) : [text, '()']);
    const name = first.kind === 'param' ? undefined : this.names.get(run.boxes[0]);
    const step = ({ arrow, to }: CordNode) => `${arrow} ${this.box(boxes[to.box])}${portText(to, arrow)}`;
    let start = [name === undefined ? text : `${name} = ${text}`];
    if (first.kind === 'subpatch') return this.block(start[0], first.body);
    if (source) {
      const feeder = boxes[source.from.box];
      if (feeder.kind === 'cue') start = [`${this.box(feeder)} ${text}`];
      else start = [this.mention(source.from, source.arrow), step(source)];
    }
    const saved = ('saved' in first && first.saved?.flatMap((words) => savedLines(this.message(words)))) || [];
    return [...wrapped([...start, ...run.links.map(step), ...this.sinks(sinks)]), ...saved];
  }
}

/** The text of a `.patch` file. With no rewrites allowed, it parses back to the same boxes in the same order. */
export function printPatch(tree: PatchTree, rewritesOf: RewritesOf = () => ({ mayMove: [], mayName: [] })): string {
  return new Printer(tree, rewritesOf, [])
    .lines()
    .map((line) => `${line}\n`)
    .join('');
}
