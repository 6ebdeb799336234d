import { versionOf } from '../../../parser/compatibility.ts';
import { type Atoms, floatOf } from '../../authoring/messages.ts';
import { receiverOf } from '../messages/dispatch.ts';
import type { EngineContext } from '../patch/context.ts';

/** What `; pd …` reaches. Its other messages are about windows and devices, and mean nothing here. */
export class PdReceiver {
  hasQuit = false;
  isDspOn = false;

  constructor(private readonly context: EngineContext) {
    const quit = () => (this.hasQuit = true);
    const messages = {
      quit,
      exit: quit,
      compatibility([version]: Atoms) {
        if (typeof version !== 'number') return context.warn('"; pd compatibility" needs a version, such as 0.53');
        context.compatibility = versionOf(version);
        context.isGraphStale = true;
      },
      dsp: ([on]: readonly unknown[]) => this.switchDsp(floatOf(on as number) !== 0),
    };
    context.channel('pd').attach(receiverOf({ messages, anything: () => {} }, context), context, 'first');
  }

  switchDsp(isOn: boolean): void {
    if (isOn === this.isDspOn) return;
    this.isDspOn = isOn;
    this.context.channel(isOn ? 'pd-dsp-started' : 'pd-dsp-stopped').bang();
  }
}
