import { faultsOf } from './messages.ts';
import { Player, type WorkletHost } from './player.ts';
import {
  type Command,
  type PlayerOptions,
  processorName,
  type Report,
  SERIAL,
  SLOT_COUNTS,
  slotName,
} from './protocol.ts';
import type { SlotValues } from './slot-follower.ts';

export type ProcessorClass = new (options: never) => { readonly port: MessagePort };

/** The globals of an AudioWorklet that are needed. */
export interface WorkletScope {
  /** node-web-audio-api gives a bigint. */
  readonly currentFrame: number | bigint;
  readonly AudioWorkletProcessor: new () => { readonly port: MessagePort };
  registerProcessor(name: string, processor: ProcessorClass): void;
}

function processorWith(slots: number, scope: WorkletScope, host: WorkletHost): ProcessorClass {
  const names = slots > 0 ? [SERIAL, ...Array.from({ length: slots }, (_, slot) => slotName(slot))] : [];
  return class extends scope.AudioWorkletProcessor {
    static readonly parameterDescriptors = names.map((name) => ({
      name,
      automationRate: name === SERIAL ? 'k-rate' : 'a-rate',
    }));
    private player: Player | undefined;

    /** It must not throw: that would hang an offline context. */
    constructor({ processorOptions }: { processorOptions: PlayerOptions }) {
      super();
      const { port } = this;
      const report = (report: Report) => port.postMessage(report);
      try {
        const player = (this.player = new Player(processorOptions, host, report, () => Number(scope.currentFrame)));
        port.onmessage = ({ data }: MessageEvent<Command>) => {
          player.obey(data);
          // A browser may keep a processor long after its end, and with it all the patch's memory.
          if (player.isClosed) [this.player, port.onmessage] = [undefined, null];
        };
      } catch (error) {
        for (const diagnostic of faultsOf(error)) report({ kind: 'warning', diagnostic });
        report({ kind: 'ended', why: 'error' });
        report({ kind: 'gone' });
      }
    }

    process(inputs: Float32Array[][], outputs: Float32Array[][], parameters: SlotValues): boolean {
      this.player?.process(inputs[0], outputs[0], parameters);
      return this.player?.isClosed === false;
    }
  };
}

export function registerPlayers(scope: WorkletScope, host: WorkletHost): void {
  for (const slots of SLOT_COUNTS) scope.registerProcessor(processorName(slots), processorWith(slots, scope, host));
}
