/** The outside of a subpatch or abstraction: ports made from its `inlet` and `outlet` boxes and its params. */
import { monitor, spare } from '../../authoring/channels.ts';
import { control, signal } from '../../authoring/declaration.ts';
import { forwardingTo, type Methods } from '../../authoring/messages.ts';
import type { LiveBox, NamedPort } from './live-box.ts';
import type { LiveCanvas } from './live-canvas.ts';
import { offerOrWarn, type Param } from './param.ts';
import { isSignalPortal, portalOf, RESAMPLING_WORDS } from './structure/portals.ts';

/** Left to right, where Pd puts the later of two at one place first. Written boxes have no place, and keep their order. */
export function sortPortals(canvas: LiveCanvas): void {
  const sorted = (side: 'inlet' | 'outlet') => {
    const boxes = canvas.boxes.filter((box) => portalOf(box)?.side === side);
    if (boxes.some(({ node }) => node.x === undefined)) return boxes;
    return boxes.reverse().sort((a, b) => a.node.x! - b.node.x!);
  };
  canvas.portals = { inlets: sorted('inlet'), outlets: sorted('outlet') };
}

function portFor(portal: LiveBox, index: number): NamedPort {
  const [name, role] = portal.args.filter((atom) => typeof atom === 'string' && !RESAMPLING_WORDS.includes(atom));
  const stem = portalOf(portal)!.side === 'inlet' ? 'in' : 'out';
  const signalPort = (stem === 'out' && ((role === 'monitor' && monitor) || (role === 'spare' && spare))) || signal;
  return [typeof name === 'string' ? name : `${stem}${index}`, (isSignalPortal(portal) ? signalPort : control)('')];
}

/** A param is an inlet after the written ones, so that a cord can name it. */
export function portsOfCanvas({ portals, params }: LiveCanvas): { inlets: NamedPort[]; outlets: NamedPort[] } {
  const paramPorts = [...params.keys()].map((name): NamedPort => [name, control('')]);
  return { inlets: [...portals.inlets.map(portFor), ...paramPorts], outlets: portals.outlets.map(portFor) };
}

export function paramMethods(box: LiveBox, param: Param): Methods {
  const set = (value: number | string) => offerOrWarn(box, param.offer(value));
  return { float: set, symbol: set, anything: set };
}

/** What each inlet of a canvas's holder does. A message of a param's name to the first one sets that param. */
export function inletsOfCanvas(holder: LiveBox, { portals, params }: LiveCanvas): Methods[] {
  const inlets = [
    ...portals.inlets.map((portal) => forwardingTo(portalOf(portal)!.entrance!)),
    ...[...params.values()].map((param) => paramMethods(holder, param)),
  ];
  if (params.size > 0) {
    const setters = [...params].map(([name, param]): [string, NonNullable<Methods['list']>] => [
      name,
      ([value]) => offerOrWarn(holder, param.offer(value)),
    ]);
    inlets[0] = { ...inlets[0], messages: Object.fromEntries(setters) };
  }
  return inlets;
}

export function holdCanvas(holder: LiveBox, canvas: LiveCanvas): void {
  holder.children = [canvas];
  ({ inlets: holder.inletPorts, outlets: holder.outletPorts } = portsOfCanvas(canvas));
  holder.outlets = canvas.portals.outlets.map((portal) => portalOf(portal)!.exit!);
  holder.instance = { inlets: inletsOfCanvas(holder, canvas) };
  holder.forgetReceivers();
}

/** After messages have added or removed `inlet` and `outlet` boxes: cords outside follow their ports, or go. */
export function refreshPorts(canvas: LiveCanvas): void {
  const before = canvas.portals;
  sortPortals(canvas);
  const { holder, portals } = canvas;
  if (!holder || holder.declaration) return;
  for (const cord of holder.canvas.cords) {
    if (cord.from === holder) cord.outlet = portals.outlets.indexOf(before.outlets[cord.outlet]);
    if (cord.to === holder && before.inlets[cord.inlet]) cord.inlet = portals.inlets.indexOf(before.inlets[cord.inlet]);
  }
  holder.canvas.removeCords(({ outlet, inlet }) => outlet < 0 || inlet < 0);
  holdCanvas(holder, canvas);
}
