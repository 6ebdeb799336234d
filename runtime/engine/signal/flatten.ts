/** Walks the canvases in Pd's order and lists what must run. Subpatches dissolve, unless they have their own blocks. */
import type { Blocking, Setup } from '../../authoring/box.ts';
import { type CellKey, setting } from '../../dsp/kernel/state.ts';
import type { LiveBox } from '../patch/live-box.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';
import { LiveSignalBox } from '../patch/signal-box.ts';
import { parameterCell } from '../patch/signal-state.ts';
import { isBlockBox, keepInStep, reblockingOf } from '../patch/structure/block.ts';
import { INLET_FLOAT, isSignalPortal, portalOf } from '../patch/structure/portals.ts';
import { ReblockBuffer } from './reblock-buffer.ts';
import type { Feed, Leaf, Part, Section } from './part.ts';
import { sortSignalBoxes } from './sort.ts';
import { markSteering } from './steering.ts';
import { input, type Templates } from './templates.ts';

interface Site extends Blocking {
  readonly parts: Part[];
}

/** By port. Only signal ports with something to carry have an entry. */
type Feeds = (Feed | undefined)[];

interface Ports {
  /** The wire that an `inlet~` gives. */
  enter(portal: LiveSignalBox): number;
  leave(portal: LiveSignalBox, feed: Feed): void;
}

export class Flattener {
  private wireCount = 0;
  private builds = 0;
  private readonly reblockers = new WeakMap<LiveBox, { geometry: string; reblocker: ReblockBuffer }>();

  constructor(private readonly templates: Templates) {}

  flatten(root: LiveCanvas, blocking: Blocking): Part[] {
    const site = { ...blocking, parts: [] };
    this.wireCount = 0;
    this.builds++;
    this.canvas(root, site, []);
    markSteering(site.parts);
    return site.parts;
  }

  private add(site: Site, leaf: Omit<Leaf, 'outputs'>, outputCount: number): number[] {
    const outputs: number[] = [];
    while (outputs.length < outputCount) outputs.push(this.wireCount++);
    site.parts.push({ ...leaf, outputs });
    return outputs;
  }

  /** A wire that carries one of the box's floats. */
  private held(site: Site, box: LiveSignalBox, key: CellKey<'f32'>): number {
    const template = () => this.templates.builtIn(`hold ${key.name}`, site.blockSize, () => setting(key));
    return this.add(site, { box, state: box.state, inputs: [], work: { template } }, 1)[0];
  }

  private summed(site: Site, box: LiveSignalBox, feed: Feed): number {
    if (feed.length === 1) return feed[0];
    const template = () => this.templates.builtIn('sum', site.blockSize, () => input(0));
    return this.add(site, { box, state: box.state, inputs: [feed], work: { template } }, 1)[0];
  }

  private canvas(canvas: LiveCanvas, site: Site, feeds: Feeds): Feeds {
    const { inlets, outlets } = canvas.portals;
    const outside = (portal: LiveSignalBox): Feed =>
      feeds[inlets.indexOf(portal)] ?? [this.held(site, portal, INLET_FLOAT)];
    const results: Feeds = [];
    const reblocking = reblockingOf(canvas, site);
    if (!reblocking || !(reblocking.isSwitch || reblocking.changesBlocks)) {
      this.boxes(canvas, site, {
        enter: (portal) => this.summed(site, portal, outside(portal)),
        leave: (portal, feed) => (results[outlets.indexOf(portal)] = [this.summed(site, portal, feed)]),
      });
      return results;
    }

    keepInStep(reblocking);
    const { templates } = this;
    const section: Section = { canvas, reblocking, parts: [] };
    const inner: Site = { ...reblocking, parts: section.parts };
    const reblockerOf = (portal: LiveSignalBox) => this.reblockerOf(portal, section, site);
    this.boxes(canvas, inner, {
      enter: (box) => {
        const reblocker = reblockerOf(box);
        this.add(
          site,
          { box, state: reblocker.outerState, inputs: [outside(box)], work: reblocker.outerWork(templates) },
          0,
        );
        return this.add(
          inner,
          { box, state: reblocker.innerState, inputs: [], work: reblocker.innerWork(templates) },
          1,
        )[0];
      },
      leave: (box, feed) => {
        const reblocker = reblockerOf(box);
        this.add(inner, { box, state: reblocker.innerState, inputs: [feed], work: reblocker.innerWork(templates) }, 0);
      },
    });
    site.parts.push(section);
    return outlets.map((box) => {
      if (!(box instanceof LiveSignalBox)) return undefined;
      const reblocker = reblockerOf(box);
      return this.add(site, { box, state: reblocker.outerState, inputs: [], work: reblocker.outerWork(templates) }, 1);
    });
  }

  private reblockerOf(portal: LiveSignalBox, { reblocking }: Section, { blockSize }: Site): ReblockBuffer {
    const geometry = JSON.stringify({ ...reblocking, box: blockSize });
    if (this.reblockers.get(portal)?.geometry !== geometry) {
      const reblocker = new ReblockBuffer(portal, portalOf(portal)!.side === 'inlet', reblocking, blockSize);
      this.reblockers.set(portal, { geometry, reblocker });
    }
    return this.reblockers.get(portal)!.reblocker;
  }

  private boxes(canvas: LiveCanvas, site: Site, ports: Ports): void {
    const outputsOf = new Map<LiveBox, Feeds>();
    for (const { box, incoming } of sortSignalBoxes(canvas)) {
      const feeds: (number[] | undefined)[] = [];
      for (const { from, outlet, inlet } of incoming) {
        for (const wire of outputsOf.get(from)![outlet] ?? []) (feeds[inlet] ??= []).push(wire);
      }
      outputsOf.set(box, this.box(box, site, feeds, ports));
    }
  }

  private box(box: LiveBox, site: Site, feeds: Feeds, ports: Ports): Feeds {
    if (!(box instanceof LiveSignalBox)) return this.holder(box, site, feeds);
    const side = portalOf(box)?.side;
    if (side === 'inlet') return [[ports.enter(box)]];
    if (side === 'outlet') ports.leave(box, feeds[0] ?? [this.held(site, box, parameterCell('in'))]);
    return side || isBlockBox(box) ? [] : this.object(box, site, feeds);
  }

  /** A subpatch, an abstraction, or a clone, whose copies share its inputs and add their outputs. */
  private holder({ children }: LiveBox, site: Site, feeds: Feeds): Feeds {
    if (children.length === 1) return this.canvas(children[0], site, feeds);
    const { inlets, outlets } = children[0].portals;
    const shared = feeds.map((feed, index) => feed && [this.summed(site, inlets[index] as LiveSignalBox, feed)]);
    const results = children.map((copy) => this.canvas(copy, site, shared));
    return outlets.map((portal, index) => {
      const feed = results.flatMap((result) => result[index] ?? []);
      return isSignalPortal(portal) && feed.length > 0 ? [this.summed(site, portal as LiveSignalBox, feed)] : undefined;
    });
  }

  private object(box: LiveSignalBox, site: Site, feeds: Feeds): Feeds {
    const connected: Record<string, boolean> = {};
    box.inletPorts.forEach(([name], index) => (connected[name] = feeds[index] !== undefined));
    const setup: Setup = { rate: site.rate, blockSize: site.blockSize, overlap: site.overlap, connected };
    const routine = box.instance!.prepare?.(setup, this.builds);
    if (!routine && !box.declaration.kernel) return [];

    const inputs: Feed[] = [];
    const steered: Feed[] = [];
    box.inletPorts.forEach(([name, { kind, steers }], index) => {
      if (feeds[index] && steers) steered.push(feeds[index]);
      if (feeds[index]) inputs.push(feeds[index]);
      else if (routine && kind !== 'control') inputs.push([this.held(site, box, parameterCell(name))]);
    });
    const work = routine ? { routine } : { template: () => this.templates.of(box, setup) };
    const count = box.outletPorts.reduce((sum, [, { kind }]) => sum + (kind === 'control' ? 0 : 1), 0);
    const wires = this.add(site, { box, state: box.state, inputs, steered, work }, count).values();
    return box.outletPorts.map(([, { kind }]) => (kind === 'control' ? undefined : [wires.next().value as number]));
  }
}
