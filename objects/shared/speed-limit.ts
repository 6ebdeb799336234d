import { type Atoms, control, defineControl } from '../../runtime/authoring/index.ts';
import { heldFloats } from './held-floats.ts';

/** `[speedlim]`, which several libraries have. */
export const speedLimit = (library: string) =>
  defineControl({
    name: 'speedlim',
    help: 'Passes at most one message in each interval; of those that come too soon, the last is sent when it is over.',
    example: `[loadbang] -> (1, 2, 3) -> [${library}/speedlim 50] -> [print]`,
    args: ['interval'],
    inlets: { in: control('Anything.'), interval: control('In milliseconds.') },
    outlets: { out: control('The message.') },
    create(box) {
      const [held, cold] = heldFloats(box.args, { interval: 0 });
      let isResting = false;
      let waiting: [selector: string, atoms: Atoms] | undefined;
      function anything(selector: string, atoms: Atoms): void {
        waiting = isResting ? [selector, atoms] : undefined;
        if (isResting) return;
        isResting = held.interval > 0;
        if (isResting) clock.delay(held.interval);
        box.outlets[0].message(selector, atoms);
      }
      const clock = box.clock(() => {
        isResting = false;
        if (waiting) anything(...waiting);
      });
      return { inlets: [{ anything }, ...cold] };
    },
  });
