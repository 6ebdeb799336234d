/**
 * Turns a section with blocks of one sample into a single kernel. Its states then stay in registers, what does not
 * feed back is vectorised, and four sections that are alike can share the lanes.
 */
import { type Template, type Value, value } from '../kernel/ir.ts';
import { add, type Real } from '../kernel/real.ts';
import type { GraphNode, KernelNode, SectionNode } from './graph.ts';
import { fitsSampleLoop, SampleKernel } from './sample-kernel.ts';
import { withoutUnheard } from './tasks.ts';
import type { Shapes } from './units.ts';

/** The later passes recurse through a kernel's values, and a longer loop could overflow the stack. */
const MOST_VALUES = 1500;

/** The two halves of an `inlet~` or `outlet~` use one buffer, and no other. */
const crossingOf = (node: GraphNode): number | undefined =>
  node.kind === 'kernel' && node.isCrossing ? node.accesses[0][0] : undefined;

function isFusable({ blockSize, repeats, isSwitched, nodes }: SectionNode): boolean {
  const fits = (node: GraphNode) => node.kind === 'kernel' && fitsSampleLoop(node.template);
  return blockSize === 1 && repeats > 1 && !isSwitched && nodes.length > 0 && nodes.every(fits);
}

/** A section's kernel without its wires' numbers, so that it is equal for sections that are alike. */
interface Plan {
  readonly template: Template;
  /** For each input, the outputs that add up there, counted through the section. None if it is not heard. */
  readonly feeds: readonly (readonly number[])[] | undefined;
  readonly isCrossing: boolean;
  readonly sharesWrittenBuffer: boolean;
}

function templateOf(plans: readonly Plan[]): Template | undefined {
  const kernel = new SampleKernel();
  const wires: Value[] = [];
  const outputs: Value[] = [];
  let inlets = 0;
  for (const { template, feeds, isCrossing, sharesWrittenBuffer } of plans) {
    const firstCell = kernel.reserve(template);
    const inputs = feeds?.map((feed) => add(...(feed.map((wire) => wires[wire]) as [Real, ...Real[]])));
    if (!inputs) continue;
    if (!isCrossing) wires.push(...kernel.add(template, firstCell, inputs, sharesWrittenBuffer));
    else if (inputs.length === 0) wires.push(value('input', 'f32', [], inlets++));
    // An outlet's buffer starts at zero and is added to, which turns −0 into 0.
    else outputs.push(add(0, inputs[0]));
    if ((kernel.size += feeds!.flat().length) > MOST_VALUES) return undefined;
  }
  return kernel.finish(outputs);
}

export class SampleLoops {
  private readonly templates = new Map<string, Template | undefined>();

  constructor(private readonly shapes: Shapes) {}

  /** The same nodes, with each such section fused. */
  fuse(nodes: readonly GraphNode[], blockSize: number): readonly GraphNode[] {
    const sections = nodes.filter((node): node is SectionNode => node.kind === 'section' && isFusable(node));
    if (sections.length === 0) return nodes;
    const outerHalves = new Map(nodes.map((node) => [crossingOf(node), node]));
    const replacements = new Map<GraphNode, GraphNode[]>();
    for (const section of sections) {
      const kernel = this.kernelOf(section.nodes as KernelNode[], outerHalves);
      if (!kernel) continue;
      const { repeats } = section;
      replacements.set(section, [
        repeats === blockSize ? kernel : { ...section, blockSize: repeats, repeats: 1, nodes: [kernel] },
      ]);
      for (const crossing of section.nodes.map(crossingOf)) {
        if (crossing !== undefined) replacements.set(outerHalves.get(crossing)!, []);
      }
    }
    return nodes.flatMap((node) => replacements.get(node) ?? node);
  }

  private kernelOf(
    nodes: readonly KernelNode[],
    outerHalves: Map<number | undefined, GraphNode>,
  ): KernelNode | undefined {
    const heard = withoutUnheard(nodes);
    const isHeard = new Set(heard);
    const accesses = heard.flatMap((node) => (crossingOf(node) === undefined ? node.accesses : []));
    const written = new Set(accesses.flatMap(([buffer, access]) => (access === 'read' ? [] : buffer)));
    const wires = new Map(heard.flatMap(({ outputs }) => outputs).map((wire, index) => [wire, index]));
    const plans = nodes.map((node): Plan => ({
      template: node.template,
      feeds: isHeard.has(node) ? node.inputs.map((feed) => feed.map((wire) => wires.get(wire)!)) : undefined,
      isCrossing: node.isCrossing ?? false,
      sharesWrittenBuffer: node.accesses.some(([buffer]) => written.has(buffer)),
    }));
    const key = JSON.stringify(plans.map((plan) => ({ ...plan, template: this.shapes.idOf(plan.template) })));
    if (!this.templates.has(key)) this.templates.set(key, templateOf(plans));
    const template = this.templates.get(key);
    const outer = heard.flatMap((node) => (crossingOf(node) === undefined ? [] : outerHalves.get(crossingOf(node))!));
    return (
      template && {
        kind: 'kernel',
        template,
        firstCell: nodes[0].firstCell,
        inputs: outer.flatMap(({ inputs }) => inputs),
        outputs: outer.flatMap(({ outputs }) => outputs),
        // An addition is a load and a store here, so two such kernels may not run side by side.
        accesses: [...new Set(accesses.map(([buffer]) => buffer))].map((buffer) => [
          buffer,
          written.has(buffer) ? 'write' : 'read',
        ]),
      }
    );
  }
}
