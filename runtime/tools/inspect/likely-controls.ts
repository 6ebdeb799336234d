/** Guesses which controls would make a silent patch sound, from what their messages can reach. */
import { formatWord } from '../../../parser/words.ts';
import type { PlacedControl } from '../../engine/patch/controls.ts';
import type { LiveBox } from '../../engine/patch/live-box.ts';
import { describeControl } from './controls.ts';

const MOST_NAMED = 4;
/** A control that is further than this many boxes from what it starts is not the obvious one. */
const MOST_STEPS = 12;

/** What a message does for the sound by reaching one of these boxes. */
const STARTERS = /^(metro|qlist|text sequence|readsf~|tabplay~|switch~|makenote)$/;
const GAINS = /^(\*~|line~|vline~|dbtorms|gain~)$/;
const PROMISING = /\b(on|go|run)\b|start|play|vol|gain|level|amp|master|output/i;
const UNPROMISING =
  /\b(off|pd)\b|stop|mute|clear|reset|panic|save|write|print|rec|load|open|dsp|graph|choose|^(; \S+ )?0( |;|$)/i;

/** The boxes that listen to each name by `[receive]`. */
function receiversIn(boxes: Iterable<LiveBox>): Map<unknown, LiveBox[]> {
  const found = new Map<unknown, LiveBox[]>();
  for (const box of boxes) {
    if (box.declaration?.name === 'receive') found.set(box.args[0], [...(found.get(box.args[0]) ?? []), box]);
  }
  return found;
}

/** The names after a message box's semicolons. One that is made of the message's own dollars cannot be known. */
function namesInMessage({ node, canvas }: LiveBox): string[] {
  if (node.kind !== 'message') return [];
  return node.words.flatMap((word, index) => {
    const before = node.words[index - 1];
    if (typeof before !== 'object' || before.kind !== 'semi') return [];
    return formatWord(word).replace('$0', String(canvas.dollarZero));
  });
}

class MessagePaths {
  private readonly next = new Map<LiveBox, LiveBox[]>();
  private readonly fed = new Set<LiveBox>();
  /** The boxes that feed a `[dac~]`, or one that does. */
  readonly last = new Set<LiveBox>();
  private readonly receivers: Map<unknown, LiveBox[]>;

  constructor(root: LiveBox['canvas']) {
    const boxes = [...root.descendants()];
    this.receivers = receiversIn(boxes);
    for (const canvas of new Set(boxes.map((box) => box.canvas))) {
      for (const { from, outlet, to, inlet, cut } of canvas.cords) {
        if (to.name === 'dac~') this.last.add(from);
        if (!cut) continue;
        this.fed.add(to);
        this.link(from.children[0]?.portals.outlets[outlet] ?? from, [to.children[0]?.portals.inlets[inlet] ?? to]);
      }
    }
    for (const canvas of new Set([...this.last].map((box) => box.canvas))) {
      const before = canvas.cords.filter(({ to, cut }) => !cut && this.last.has(to));
      for (const { from } of before) this.last.add(from);
    }
    for (const box of boxes) {
      const names = box.declaration?.name === 'send' ? [box.args[0]] : namesInMessage(box);
      for (const name of names) this.link(box, this.receivers.get(name) ?? []);
    }
  }

  isFed(box: LiveBox): boolean {
    return this.fed.has(box);
  }

  /** The boxes that a control's messages can reach, the nearest first. */
  reachedBy({ box, send }: PlacedControl): LiveBox[] {
    const seen = new Set([box, ...(this.receivers.get(send) ?? [])]);
    let edge = [...seen];
    for (let step = 0; step < MOST_STEPS; step++) {
      edge = edge.flatMap((one) => this.next.get(one) ?? []).filter((one) => !seen.has(one) && seen.add(one));
    }
    return [...seen];
  }

  private link(from: LiveBox, to: readonly LiveBox[]): void {
    if (!this.next.has(from)) this.next.set(from, []);
    this.next.get(from)!.push(...to);
  }
}

const nameOf = ({ declaration }: LiveBox) => declaration?.name ?? '';

interface Guess {
  readonly score: number;
  /** What it starts or turns up. One control is enough for each. */
  readonly target: LiveBox;
  readonly text: string;
}

function valueFor({ kind, range, value }: PlacedControl, isInDecibels: boolean): number | string {
  if (kind === 'toggle' || kind === 'radio') return 1;
  if (range) return Number((range[0] + 0.7 * (range[1] - range[0])).toPrecision(2));
  return value === undefined ? 'bang' : isInDecibels ? 80 : 1;
}

function guessAt(control: PlacedControl, paths: MessagePaths): Guess[] {
  const { id, kind, value, isVisible, box } = control;
  const { label, feeds } = describeControl(control);
  const reached = paths.reachedBy(control);
  const isButton = kind === 'toggle' || value === undefined;
  const started = isButton ? reached.find((one) => STARTERS.test(nameOf(one))) : undefined;
  const gains = reached.filter((one) => GAINS.test(nameOf(one)));
  const master = kind === 'output' ? box : gains.find((one) => paths.last.has(one));
  const target = started ?? master ?? gains.at(0);
  if (!target || (value !== undefined && value[0] !== 0)) return [];
  const score = [
    started ? 3 : master ? 4 : 1,
    UNPROMISING.test(label) ? -7 : PROMISING.test(label) ? 3 : 0,
    isVisible ? 2 : 0,
    kind === 'output' ? 4 : kind === 'message' ? -1 : isButton && kind !== 'toggle' ? 0 : 1,
    paths.isFed(box) ? -1 : 0,
  ].reduce((sum, part) => sum + part);
  const flag = `--set ${id}=${valueFor(
    control,
    gains.some((one) => nameOf(one) === 'dbtorms'),
  )}`;
  const about = label || (feeds && `to ${feeds}`);
  return score > 0 ? [{ score, target, text: about ? `${flag} (${about.slice(0, 30)})` : flag }] : [];
}

/** The likeliest first, each as a flag and what it works. `worked` are the ids that the user has set already. */
export function likelyControls(controls: readonly PlacedControl[], worked: ReadonlySet<string>): string[] {
  if (controls.length === 0) return [];
  let root = controls[0].box.canvas;
  while (root.parent) root = root.parent;
  const paths = new MessagePaths(root);
  const targets = new Set<LiveBox>();
  return controls
    .filter(({ id }) => !worked.has(id))
    .flatMap((control) => guessAt(control, paths))
    .sort((a, b) => b.score - a.score)
    .filter(({ target }) => !targets.has(target) && targets.add(target))
    .slice(0, MOST_NAMED)
    .map(({ text }) => text);
}
