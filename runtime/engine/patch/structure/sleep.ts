/** Switches a copy of `voices` off while it is silent, by giving it a `switch~` and a meter on each of its outputs. */
import type { Cell, Clock } from '../../../authoring/box.ts';
import { defineMultichannel } from '../../../authoring/channels.ts';
import { type ObjectDeclaration, signal } from '../../../authoring/declaration.ts';
import type { Atoms } from '../../../authoring/messages.ts';
import { abs, max } from '../../../dsp/kernel/real.ts';
import { cell, state } from '../../../dsp/kernel/state.ts';
import { createObject } from '../create-box.ts';
import type { LiveBox } from '../live-box.ts';
import type { LiveCanvas } from '../live-canvas.ts';
import type { LiveSignalBox } from '../signal-box.ts';
import { blocks, IS_ON, isBlockBox } from './block.ts';

/** −100 dB. */
const SILENCE = 1e-5;
const PEAK = cell('peak', 'f32', { observed: true });

const meter = defineMultichannel({
  name: '#meter~',
  help: 'Keeps the highest peak since it was last cleared.',
  example: '',
  inlets: { in: signal('Any signal.') },
  outlets: {},
  kernel({ in: [first, ...rest] }) {
    const peak = state(PEAK);
    peak.set(max(abs(first), ...rest.map(abs), peak.value));
  },
});

function addTo(canvas: LiveCanvas, declaration: ObjectDeclaration, args: Atoms = []): LiveSignalBox {
  const node = { kind: 'object', words: [declaration.name], attributes: [], at: canvas.tree.at } as const;
  const box = createObject(canvas, { node, name: declaration.name, words: [], args, attributes: [] }, declaration);
  canvas.boxes.push(box);
  canvas.context.boxCount++;
  return box as LiveSignalBox;
}

/** The peak of each signal that leaves the copy. */
function addMeters(copy: LiveCanvas): Cell[] {
  const leadsOut = (box: LiveBox) => copy.portals.outlets.includes(box) || ['dac~', 'throw~'].includes(box.name);
  return [...copy.descendants()].filter(leadsOut).flatMap((exit) =>
    exit.inletPorts.flatMap((_, index) => {
      const { canvas } = exit;
      const cords = canvas.cords.filter(({ to, inlet, cut }) => to === exit && inlet === index && !cut);
      if (cords.length === 0) return [];
      const to = addTo(canvas, meter);
      canvas.cords.push(...cords.map((cord) => ({ ...cord, to, inlet: 0 })));
      return to.cell(PEAK);
    }),
  );
}

export class Sleep {
  private readonly peaks: Cell[];
  private readonly isOn: Cell | undefined;
  private readonly clock: Clock;
  private wait = 0;

  /** A copy with a `switch~` of its own is left to that, and one with no output that can be measured stays on. */
  constructor(copy: LiveCanvas) {
    const block = copy.boxes.findLast(isBlockBox);
    this.peaks = block?.name === 'switch~' ? [] : addMeters(copy);
    const [, switchObject] = blocks;
    this.isOn = this.peaks.length > 0 ? addTo(copy, switchObject, block?.args).cell(IS_ON) : undefined;
    this.clock = copy.holder!.clock(() => this.check());
  }

  wake(): void {
    this.isOn?.set(1);
    this.clock.unset();
  }

  /** From now on, it switches off once it has been silent for this long. */
  allowAfter(milliseconds: number): void {
    this.wait = milliseconds;
    if (this.isOn) this.listen();
  }

  private listen(): void {
    for (const peak of this.peaks) peak.set(0);
    this.clock.delay(this.wait);
  }

  private check(): void {
    if (this.peaks.some((peak) => peak.get() > SILENCE)) this.listen();
    else this.isOn!.set(0);
  }
}
