/** Other boxes, as the few objects that reach past their cords see them. */
import type { NamedReceivers, Outlet, OtherBox } from '../../authoring/box.ts';
import { forwardingTo, type Receiver } from '../../authoring/messages.ts';
import { receiverOf } from '../messages/dispatch.ts';
import { FanOut } from '../messages/fan-out.ts';
import type { LiveBox } from './live-box.ts';

function divert(box: LiveBox, into: readonly Receiver[], action: () => void, outlet = 0): void {
  if (outlet === Math.min(into.length, box.outlets.length)) action();
  else
    box.outlets[outlet].divert(receiverOf(forwardingTo(into[outlet]), box), box, () =>
      divert(box, into, action, outlet + 1),
    );
}

export const peerOf = (box: LiveBox, inlet?: Receiver): OtherBox => ({
  name: box.declaration?.name ?? box.name,
  aliases: box.declaration?.aliases ?? [],
  outlets: box.outlets,
  send(selector, atoms) {
    if (!inlet && box.inletCount === 0) return;
    // By way of a cord, so that the limits on depth and on work hold.
    const cord = new FanOut(box.context.budget);
    cord.attach(inlet ?? box.inlet(0), box, 'last');
    cord.message(selector, atoms);
  },
  children: () => box.children.flatMap((canvas) => canvas.boxes.map((child) => peerOf(child))),
  divert: (into, action) => divert(box, into, action),
});

export function peersReachedBy(source: Outlet | NamedReceivers): OtherBox[] {
  const peers: OtherBox[] = [];
  for (let link = (source as FanOut).firstLink; link; link = link.next)
    if ('outlets' in link.errorSource) peers.push(peerOf(link.errorSource as LiveBox, link.to));
  return peers;
}
