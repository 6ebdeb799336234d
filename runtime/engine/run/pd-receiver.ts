import { floatOf } from '../../authoring/messages.ts';
import { receiverOf } from '../messages/dispatch.ts';
import type { World } from '../patch/context.ts';

/** What `; pd …` reaches. Its other messages are about windows and devices, and mean nothing here. */
export class PdReceiver {
  hasQuit = false;
  isDspOn = false;

  constructor(private readonly world: World) {
    const quit = () => (this.hasQuit = true);
    const messages = {
      quit,
      exit: quit,
      dsp: ([on]: readonly unknown[]) => this.switchDsp(floatOf(on as number) !== 0),
    };
    world.channel('pd').attach(receiverOf({ messages, anything: () => {} }, world), world, 'first');
  }

  switchDsp(isOn: boolean): void {
    if (isOn === this.isDspOn) return;
    this.isDspOn = isOn;
    this.world.channel(isOn ? 'pd-dsp-started' : 'pd-dsp-stopped').bang();
  }
}
