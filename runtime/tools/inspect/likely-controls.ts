/** Guesses which controls would make a silent patch sound, from what their messages can reach. */
import { formatWord } from '../../../parser/words.ts';
import type { PlacedControl } from '../../engine/patch/controls.ts';
import type { LiveBox } from '../../engine/patch/live-box.ts';
import { portalOf } from '../../engine/patch/structure/portals.ts';
import { describeControl } from './controls.ts';

const MOST_NAMED = 4;
/** A control that is further than this many boxes from what it starts is not the obvious one. */
const MOST_STEPS = 12;

/** What a message does for the sound by reaching one of these boxes. */
const STARTERS = /^(metro|qlist|text sequence|readsf~|tabplay~|switch~|makenote)$/;
const GAINS = /^(\*~|line~|vline~|dbtorms|gain~)$/;
const PROMISING = /\b(on|go|run)\b|start|play|vol|gain|level|amp|master|output/i;
const UNPROMISING = /\b(off|pd)\b|stop|mute|clear|reset|panic|save|write|print|rec|load|open|dsp|^0$/i;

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
  private readonly receivers: Map<unknown, LiveBox[]>;

  constructor(root: LiveBox['canvas']) {
    const boxes = [...root.descendants()];
    this.receivers = receiversIn(boxes);
    for (const canvas of new Set(boxes.map((box) => box.canvas))) {
      for (const { from, outlet, to, inlet, cut } of canvas.cords) {
        if (!cut) continue;
        this.fed.add(to);
        this.link(from.children[0]?.portals.outlets[outlet] ?? from, [to.children[0]?.portals.inlets[inlet] ?? to]);
      }
    }
    for (const box of boxes) {
      const names = box.declaration?.name === 'send' ? [box.args[0]] : namesInMessage(box);
      for (const name of names) this.link(box, this.receivers.get(name) ?? []);
    }
  }

  isFed(box: LiveBox): boolean {
    return this.fed.has(box);
  }

  /** The names of the objects that a control's messages can reach. */
  reachedBy({ box, send }: PlacedControl): string[] {
    const seen = new Set([box, ...(this.receivers.get(send) ?? [])]);
    let edge = [...seen];
    for (let step = 0; step < MOST_STEPS; step++) {
      edge = edge.flatMap((one) => this.next.get(one) ?? []).filter((one) => !seen.has(one) && seen.add(one));
    }
    return [...seen].flatMap((one) => (portalOf(one) ? [] : (one.declaration?.name ?? [])));
  }

  private link(from: LiveBox, to: readonly LiveBox[]): void {
    if (!this.next.has(from)) this.next.set(from, []);
    this.next.get(from)!.push(...to);
  }
}

function scoreOf(control: PlacedControl, paths: MessagePaths): number {
  const { kind, value, isVisible, box } = control;
  if (kind === 'output') return 10;
  const { label } = describeControl(control);
  const reached = paths.reachedBy(control);
  const isAtRest = value === undefined || value[0] === 0;
  const isButton = kind === 'toggle' || value === undefined;
  const starts = isButton && reached.some((name) => STARTERS.test(name));
  if (!isAtRest || !(starts || reached.some((name) => GAINS.test(name)))) return 0;
  const byLabel = UNPROMISING.test(label) ? -4 : PROMISING.test(label) ? 3 : 0;
  return (starts ? 3 : 1) + byLabel + (isVisible ? 2 : 0) + (kind === 'toggle' ? 1 : 0) - (paths.isFed(box) ? 1 : 0);
}

function settingFor(control: PlacedControl): string {
  const { id, kind, range, value } = control;
  if (kind === 'toggle') return `--set ${id}=1`;
  if (!range) return `--set ${id}=${value === undefined ? 'bang' : 1}`;
  const level = range[0] + 0.7 * (range[1] - range[0]);
  return `--set ${id}=${kind === 'radio' ? 1 : Number(level.toPrecision(2))}`;
}

/** The likeliest first, each as a flag and what it works. `worked` are the ids that the user has set already. */
export function likelyControls(controls: readonly PlacedControl[], worked: ReadonlySet<string>): string[] {
  if (controls.length === 0) return [];
  let root = controls[0].box.canvas;
  while (root.parent) root = root.parent;
  const paths = new MessagePaths(root);
  return controls
    .filter(({ id }) => !worked.has(id))
    .map((control) => ({ control, score: scoreOf(control, paths) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_NAMED)
    .map(({ control }) => {
      const { label, feeds } = describeControl(control);
      const about = label || (feeds && `to ${feeds}`);
      return about ? `${settingFor(control)} (${about.slice(0, 30)})` : settingFor(control);
    });
}
