/** Turns written cords into connections, or says what is wrong with them. */
import { suggestion } from '../../../parser/nearest.ts';
import type { CordEnd, CordNode } from '../../../parser/tree.ts';
import type { SideOutlet } from '../../authoring/channels.ts';
import type { LiveBox, NamedPort } from './live-box.ts';
import type { Cord, LiveCanvas } from './live-canvas.ts';

const counted = (count: number, noun: string) => `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;

/** Pd only complains of a bad cord, so one in a `.pd` file does not stop the patch. */
function complain(box: LiveBox, end: CordEnd, message: string, hint?: string): void {
  if (box.canvas.tree.format === 'pd') box.warn(message, hint);
  else box.reject(message, hint, end.at);
}

/** The ports of a subpatch or abstraction answer to `in0`, `out1`… even once they have names of their own. */
function indexOfName(box: LiveBox, ports: readonly NamedPort[], wanted: string, side: string): number {
  const index = ports.findIndex(([name]) => name === wanted);
  if (index >= 0 || box.children.length === 0) return index;
  return ports.findIndex((_, i) => wanted === `${side === 'inlet' ? 'in' : 'out'}${i}`);
}

function portIndex(box: LiveBox, ports: readonly NamedPort[], end: CordEnd, side: string): number | undefined {
  const { port = 0 } = end;
  const index = typeof port === 'number' ? port : indexOfName(box, ports, port, side);
  if (ports[index]) return index;
  const names = ports.map(([name]) => name);
  const all = `It has ${counted(ports.length, side)}${names.map((name, i) => `${i ? ',' : ':'} ${i} ${name}`).join('')}.`;
  const isNamed = typeof port === 'string';
  complain(box, end, `no ${side} ${isNamed ? `"${port}"` : port}`, (isNamed && suggestion(port, names)) || all);
  return undefined;
}

function join(canvas: LiveCanvas, cord: Cord, end: CordEnd): void {
  const { from, outlet, to, inlet } = cord;
  if (from.outletPorts[outlet][1].kind === 'control') {
    const link = from.outlets[outlet].attach(to.inlet(inlet), to, 'last');
    canvas.cords.push({ from, outlet, to, inlet, cut: { link, outlet: from.outlets[outlet] } });
  } else if (to.inletPorts[inlet][1].kind === 'control') {
    const message = `inlet ${inlet} (${to.inletPorts[inlet][0]}) takes messages, but ${from.label} sends a signal`;
    complain(to, end, message, 'Turn the signal into floats with [snapshot~] or [env~].');
  } else {
    canvas.cords.push(cord);
    canvas.context.isGraphStale = true;
  }
}

function portsFor(cord: CordNode, box: LiveBox, side: 'inlet' | 'outlet'): number[] | undefined {
  const [ports, end] = side === 'inlet' ? [box.inletPorts, cord.to] : [box.outletPorts, cord.from];
  if (end.port === undefined) {
    return ports.flatMap(([, { kind }], index) => (kind === 'signal' ? index : []));
  }
  const index = portIndex(box, ports, end, side);
  return index === undefined ? undefined : [index];
}

/** Of a box's signal outlets, those that `=>` takes to this many inlets. */
function outletsFor(inletCount: number, box: LiveBox, outlets: number[]): number[] {
  const roleOf = (outlet: number) => (box.outletPorts[outlet][1] as Partial<SideOutlet>).role;
  const heard = outlets.filter((outlet) => roleOf(outlet) !== 'monitor');
  return heard.length === inletCount ? heard : heard.filter((outlet) => roleOf(outlet) !== 'spare');
}

export function connect(canvas: LiveCanvas, cord: CordNode): void {
  const from = canvas.boxes[cord.from.box];
  const to = canvas.boxes[cord.to.box];
  // A box that failed to be created has been reported already.
  if (!from?.instance || !to?.instance) return;
  if (cord.arrow === '->') {
    const outlet = portIndex(from, from.outletPorts, cord.from, 'outlet');
    const inlet = portIndex(to, to.inletPorts, cord.to, 'inlet');
    if (outlet !== undefined && inlet !== undefined) join(canvas, { from, outlet, to, inlet }, cord.to);
    return;
  }
  const [offered, inlets] = [portsFor(cord, from, 'outlet'), portsFor(cord, to, 'inlet')];
  if (!offered || !inlets) return;
  const outlets = offered.length > 1 ? outletsFor(inlets.length, from, offered) : offered;
  const count = inlets.length;
  if (count > 0 && outlets.length === count) {
    inlets.forEach((inlet, i) => join(canvas, { from, outlet: outlets[i], to, inlet }, cord.to));
  } else if (count > 1 && outlets.length === 1) {
    inlets.forEach((inlet, index) =>
      join(canvas, { from, outlet: outlets[0], to, inlet, share: { index, count } }, cord.to),
    );
  } else if (count === 1 && outlets.length > 1) {
    for (const outlet of outlets) join(canvas, { from, outlet, to, inlet: inlets[0], bundle: outlets }, cord.to);
  } else {
    const ends = `${counted(outlets.length, 'signal outlet')} of ${from.label} to ${counted(count, 'audio inlet')}`;
    complain(to, cord.to, `=> cannot join ${ends}`, 'Use -> for each cord, with a port such as name.1.');
  }
}
