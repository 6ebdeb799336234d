/**
 * Finds the kernels whose rounding cannot grow on its way out: all that follows them only adds, scales, filters and
 * clips, up to the patch's output. Their feedback may be computed by look-ahead: see recurrence.ts.
 */
import type { Template, Value } from '../kernel/ir.ts';
import type { GraphNode, KernelNode } from './graph.ts';

const CONTINUOUS = new Set<Value['op']>(['add', 'sub', 'mul', 'neg', 'abs', 'min', 'max']);

/** Whether a small change of its inputs or real states is a small change of all that it gives. */
function isContinuous({ passes, outputs, cells }: Template): boolean {
  const isSignal = new Map<Value, boolean>();
  let isSmooth = passes.length === 1 && !cells.some(({ observed }) => observed);
  function visit(part: Value): boolean {
    if (!isSignal.has(part)) {
      const follows = part.args.map(visit).includes(true);
      if (follows && (part.type === 'i32' || !CONTINUOUS.has(part.op))) isSmooth = false;
      isSignal.set(part, follows || part.op === 'input' || (part.op === 'state' && part.type !== 'i32'));
    }
    return isSignal.get(part)!;
  }
  outputs.forEach(visit);
  for (const effect of passes[0].effects) {
    visit(effect.value);
    if ('address' in effect && (visit(effect.address) || effect.kind !== 'addRun')) return false;
  }
  return isSmooth;
}

function loosened(template: Template): Template {
  const hasFeedback = template.passes[0].effects.some(({ kind, value }) => kind === 'state' && value.type === 'f32');
  return hasFeedback
    ? { ...template, cells: template.cells.map((spec) => ({ mayLookAhead: true, ...spec })) }
    : template;
}

/** The same nodes, with the states of those kernels marked. */
export function withLastFilters(nodes: readonly GraphNode[]): GraphNode[] {
  // Only the output's buffers are added to and never read.
  const read = new Set<number>();
  for (const { accesses } of nodes) for (const [buffer, access] of accesses) if (access !== 'add') read.add(buffer);
  const sensitive = new Set<number>();
  const templates = new Map<Template, Template | undefined>();

  function lastFormOf({ template, outputs, accesses }: KernelNode): Template | undefined {
    if (outputs.some((wire) => sensitive.has(wire)) || accesses.some(([buffer]) => read.has(buffer))) return undefined;
    if (!templates.has(template)) templates.set(template, isContinuous(template) ? loosened(template) : undefined);
    return templates.get(template);
  }

  const marked = nodes.toReversed().map((node) => {
    const template = node.kind === 'kernel' && lastFormOf(node);
    if (template) return { ...node, template };
    for (const feed of node.inputs) for (const wire of feed) sensitive.add(wire);
    return node;
  });
  return marked.reverse();
}
