import { NodeEnvironment } from '../node/environment.ts';
import { CodecThread } from '../sound/node/codec-thread.ts';
import { overriding } from './memory-files.ts';
import { NetworkThread } from './network/thread.ts';
import type { Outside } from './recipe.ts';

/** Real files and sockets, as far as a recipe allows them. */
export function nodeOutside(): Outside {
  const codecs = new CodecThread();
  const network = new NetworkThread();
  return {
    environmentFor({ access, source }) {
      const environment = new NodeEnvironment({ ...access, patch: source.file, codecs });
      return access.allowNet ? overriding(environment, { network }) : environment;
    },
    handOver: (start) => network.handOver(start),
    close() {
      network.close();
      codecs.close();
    },
  };
}
