/** Walks the canvases in Pd's order and lists what must run. Subpatches dissolve, unless they have their own blocks. */
import type { Blocking, SampleBuffer, Setup } from '../../authoring/box.ts';
import { channelOf, isMultichannel, type MultichannelInstance } from '../../authoring/channels.ts';
import { type CellKey, setting } from '../../dsp/kernel/state.ts';
import { BLOCK_SIZE } from '../patch/context.ts';
import type { LiveBox } from '../patch/live-box.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';
import { LiveSignalBox } from '../patch/signal-box.ts';
import { parameterCell } from '../patch/signal-state.ts';
import { isBlockBox, keepInStep, reblockingOf } from '../patch/structure/block.ts';
import { INLET_FLOAT, portalOf } from '../patch/structure/portals.ts';
import { countChannels } from './count-channels.ts';
import { paramFeeds, readParamSignal } from './param-signal.ts';
import { ReblockBuffer } from './reblock-buffer.ts';
import type { Feed, Leaf, Part, Section } from './part.ts';
import { type Complain, passSignals, type Signal, signalOf, type Signals, throughCopies } from './signals.ts';
import { markSteering } from './steering.ts';
import { input, type Templates } from './templates.ts';

interface Site extends Blocking {
  readonly parts: Part[];
}

interface Ports {
  /** What an `inlet~` gives. */
  enter(portal: LiveSignalBox): Signal;
  leave(portal: LiveSignalBox, signal: Signal): void;
}

const warn: Complain = (box, message, hint) => box.warn(message, hint);

export class Flattener {
  private wireCount = 0;
  private builds = 0;
  private readonly orderings = new WeakMap<LiveBox, SampleBuffer>();
  private readonly reblockers = new WeakMap<LiveBox, { geometry: string; channels: ReblockBuffer[] }>();

  constructor(private readonly templates: Templates) {}

  flatten(root: LiveCanvas, blocking: Blocking): Part[] {
    const site = { ...blocking, parts: [] };
    this.wireCount = 0;
    this.builds++;
    countChannels(root);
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

  /** The feed itself, or a wire of zeros for an empty one. */
  private filled(site: Site, box: LiveSignalBox, feed: Feed): Feed {
    if (feed.length > 0) return feed;
    const template = () => this.templates.builtIn('silence', site.blockSize, () => 0);
    return this.add(site, { box, state: box.state, inputs: [], work: { template } }, 1);
  }

  /** The same signal with one wire for each channel, so that all who take it share the sum. */
  private summed(site: Site, box: LiveSignalBox, signal: Signal): Signal {
    const template = () => this.templates.builtIn('sum', site.blockSize, () => input(0));
    return signal.map((feed) =>
      feed.length > 1
        ? this.add(site, { box, state: box.state, inputs: [feed], work: { template } }, 1)
        : this.filled(site, box, feed),
    );
  }

  private canvas(canvas: LiveCanvas, site: Site, inputs: Signals): Signals {
    const { inlets, outlets } = canvas.portals;
    const outside = (portal: LiveSignalBox): Signal =>
      inputs[inlets.indexOf(portal)] ?? [[this.held(site, portal, INLET_FLOAT)]];
    const reblocking = reblockingOf(canvas, site);
    if (!reblocking || !(reblocking.isSwitch || reblocking.changesBlocks)) {
      const results: Signal[] = [];
      this.boxes(canvas, site, {
        enter: (portal) => this.summed(site, portal, outside(portal)),
        leave: (portal, signal) => (results[outlets.indexOf(portal)] = this.summed(site, portal, signal)),
      });
      return results;
    }

    keepInStep(reblocking);
    const section: Section = { canvas, reblocking, parts: [] };
    const inner: Site = { ...reblocking, parts: section.parts };
    const outerHalf = (box: LiveSignalBox, reblocker: ReblockBuffer, inputs: Feed[]) =>
      this.add(
        site,
        {
          box,
          state: reblocker.outerState,
          inputs,
          work: reblocker.outerWork(this.templates),
          isCrossing: reblocker.isPlain,
        },
        1 - inputs.length,
      );
    const innerHalf = (box: LiveSignalBox, reblocker: ReblockBuffer, inputs: Feed[]) =>
      this.add(
        inner,
        {
          box,
          state: reblocker.innerState,
          inputs,
          work: reblocker.innerWork(this.templates),
          isCrossing: reblocker.isPlain,
        },
        1 - inputs.length,
      );
    this.boxes(canvas, inner, {
      enter: (box) => {
        const signal = outside(box);
        return this.reblockersOf(box, signal.length, section, site).map((reblocker, channel) => {
          outerHalf(box, reblocker, [signal[channel]]);
          return innerHalf(box, reblocker, []);
        });
      },
      leave: (box, signal) =>
        this.reblockersOf(box, signal.length, section, site).forEach((reblocker, channel) =>
          innerHalf(box, reblocker, [signal[channel]]),
        ),
    });
    site.parts.push(section);
    return outlets.map((box) =>
      box instanceof LiveSignalBox
        ? this.reblockers.get(box)?.channels.map((reblocker) => outerHalf(box, reblocker, []))
        : undefined,
    );
  }

  private reblockersOf(portal: LiveSignalBox, count: number, { reblocking }: Section, { blockSize }: Site) {
    const geometry = JSON.stringify({ ...reblocking, box: blockSize, count });
    if (this.reblockers.get(portal)?.geometry !== geometry) {
      for (const old of portal.buffers.splice(0)) old.resize(0);
      const isInlet = portalOf(portal)!.side === 'inlet';
      const channels = Array.from({ length: count }, () => new ReblockBuffer(portal, isInlet, reblocking, blockSize));
      this.reblockers.set(portal, { geometry, channels });
    }
    return this.reblockers.get(portal)!.channels;
  }

  private boxes(canvas: LiveCanvas, site: Site, ports: Ports): void {
    passSignals(canvas, warn, (box, inputs) => {
      if (!(box instanceof LiveSignalBox)) return this.holder(box, site, inputs);
      const side = portalOf(box)?.side;
      if (side === 'inlet') return [ports.enter(box)];
      if (side === 'outlet') ports.leave(box, inputs[0] ?? [[this.held(site, box, parameterCell('in'))]]);
      return side || isBlockBox(box) ? [] : this.object(box, site, inputs);
    });
  }

  /** A subpatch, an abstraction, or a clone. */
  private holder(holder: LiveBox, site: Site, inputs: Signals): Signals {
    const { children } = holder;
    if (children.length === 1) return throughCopies(holder, inputs, warn, (only, own) => this.canvas(only, site, own));
    const { inlets, outlets } = children[0].portals;
    const summed = (signals: Signals, portals: LiveBox[]) =>
      signals.map((signal, index) => signal && this.summed(site, portals[index] as LiveSignalBox, signal));
    const run = (copy: LiveCanvas, own: Signals) => this.canvas(copy, site, own);
    return summed(throughCopies(holder, summed(inputs, inlets), warn, run), outlets);
  }

  /** Adds the signals of params to the inlets that have no cord. */
  private withParams(box: LiveSignalBox, site: Site, corded: Signals): Signals {
    const feeds = box.context.shared(paramFeeds).get(box);
    if (!feeds || site.blockSize !== BLOCK_SIZE) return corded;
    const inputs = [...corded];
    const template = () => this.templates.builtIn('param', BLOCK_SIZE, readParamSignal);
    for (const [inlet, state] of feeds)
      inputs[inlet] ??= [this.add(site, { box, state, inputs: [], work: { template } }, 1)];
    return inputs;
  }

  private object(box: LiveSignalBox, site: Site, corded: Signals): Signals {
    const inputs = this.withParams(box, site, corded);
    const counts = box.setChannels((inlet) => inputs[inlet]?.length ?? 1);
    const connected: Record<string, boolean> = {};
    box.inletPorts.forEach(([name], index) => (connected[name] = inputs[index] !== undefined));
    const setup: Setup = { rate: site.rate, blockSize: site.blockSize, overlap: site.overlap, connected };
    if (isMultichannel(box.declaration)) return this.multichannel(box, site, inputs, setup, counts);

    const wires = [box, ...box.copies].map((copy, channel) => {
      if (copy.awaitsLoadbang) copy.instance!.loadbang?.();
      copy.awaitsLoadbang = false;
      const own = inputs.map((signal) => signal && [channelOf(signal, channel)]);
      const routine = copy.instance!.prepare?.(setup, this.builds);
      return this.leaf(
        copy,
        site,
        own,
        routine ? { routine } : { template: () => this.templates.of(copy, setup) },
        counts.length,
      );
    });
    return wires[0] ? box.byOutlet(counts.map((_, outlet) => wires.map((own) => [own![outlet]]))) : [];
  }

  private multichannel(box: LiveSignalBox, site: Site, inputs: Signals, plain: Setup, counts: number[]): Signals {
    const instance = box.instance as MultichannelInstance;
    if (instance.route) {
      const inlets = box.inletPorts.flatMap(([name, { kind }], index) =>
        kind === 'control' ? [] : [inputs[index] ?? [[this.held(site, box, parameterCell(name))]]],
      );
      const outlets = instance.route(inlets);
      const channelsOf = (count: number, outlet: number) =>
        signalOf(count, (channel) => this.filled(site, box, outlets[outlet]?.[channel] ?? []));
      return box.byOutlet(counts.map(channelsOf));
    }
    const channels = Object.fromEntries(box.inletPorts.map(([name], index) => [name, inputs[index]?.length ?? 1]));
    const setup = { ...plain, channels, outletChannels: counts };
    const routine = instance.prepare?.(setup, this.builds);
    const work = routine ? { routine } : { template: () => this.templates.ofMultichannel(box, setup) };
    const total = counts.reduce((sum, count) => sum + count, 0);
    const wires = this.leaf(box, site, inputs, work, total)?.values();
    return wires ? box.byOutlet(counts.map((count) => signalOf(count, () => [wires.next().value as number]))) : [];
  }

  /** Adds a box's routine or kernel, if it has either, and gives its wires. */
  private leaf(box: LiveSignalBox, site: Site, signals: Signals, work: Leaf['work'], outputCount: number) {
    const isRoutine = 'routine' in work;
    if (!isRoutine && !box.declaration.kernel) return undefined;
    const inputs: Feed[] = [];
    const steered: Feed[] = [];
    box.inletPorts.forEach(([name, { kind, steers }], index) => {
      const signal = signals[index];
      if (signal && steers) steered.push(...signal);
      if (signal) inputs.push(...signal);
      else if (isRoutine && kind !== 'control') inputs.push([this.held(site, box, parameterCell(name))]);
    });
    const wires = this.add(site, { box, state: box.state, inputs, steered, work }, outputCount);
    const after = isRoutine ? undefined : box.instance!.afterBlock;
    if (after) {
      // The compiler keeps the two in order, as it does any that write one buffer.
      if (!this.orderings.has(box)) this.orderings.set(box, box.allocate(0));
      box.uses(this.orderings.get(box)!, 'write');
      const when = box.state.cell(after.when.name, 'i32');
      this.add(site, { box, state: box.state, inputs: [], work: { routine: after.run, when } }, 0);
    }
    return wires;
  }
}
