import { NodeEnvironment } from './environment.ts';
import { CodecThread } from './sound/codec-thread.ts';
import { overriding } from '../worklet/memory-files.ts';
import { NetworkThread } from './network/thread.ts';
import type { HostResources } from '../worklet/config.ts';

/** Real files and sockets, as far as a config allows them. */
export function nodeResources(): HostResources {
  const codecs = new CodecThread();
  const network = new NetworkThread();
  let environment: NodeEnvironment | undefined;
  return {
    environmentFor({ settings, source, outputFolder }) {
      environment = new NodeEnvironment({ ...settings, outputFolder, patch: source.file, codecs });
      return settings.allowNet ? overriding(environment, { network }) : environment;
    },
    handOver: (start) => network.handOver(start),
    discardUnfinished: () => environment?.discardUnfinished(),
    close() {
      network.close();
      codecs.close();
    },
  };
}
