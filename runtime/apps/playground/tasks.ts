/** The work that the page hands to a worker, so that typing and drawing never wait for it. */
import { catalogue } from '../../../objects/index.ts';
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import { loadPatch } from '../../browser.ts';
import { drawPatch } from '../../tools/drawing/index.ts';
import { LibraryNotLoaded } from '../../engine/patch/not-loaded.ts';
import type { Engine } from '../../engine/run/engine.ts';
import { withFiles } from '../../hosts/worklet/memory-files.ts';
import { faultsOf } from '../../hosts/worklet/messages.ts';
import { engineOf } from '../../hosts/worklet/config.ts';
import { configOf } from '../../api/options.ts';
import { interleave, MemoryFile, SoundWriter } from '../../sound/formats/index.ts';
import { type Inspection, type ParamInfo, type Project, RATE, type Rendered, type RenderOrder } from './project.ts';

function paramsOf(engine: Engine, text: string): ParamInfo[] {
  const lines = text.split('\n');
  return [...engine.params.values()].map(({ name, initial, range, node }) => {
    const help = /^\s*param\s[^#"]*#\s*(.+)/.exec(lines[node.at.line - 1] ?? '')?.[1];
    return { name, initial, range, help };
  });
}

/** Finds every fault that shows without running the patch. */
export function inspect(project: Project): Inspection {
  const diagnostics: Diagnostic[] = [];
  const config = configOf({ file: project.file, content: project.text }, RATE, project);
  let engine: Engine | undefined;
  try {
    engine = engineOf(config, catalogue, { onWarning: (warning) => diagnostics.push(warning) }).engine;
    const [params, receivers] = [paramsOf(engine, project.text), engine.receivers()];
    const drawing = drawPatch(config.source, {
      catalogue,
      environment: withFiles(undefined, project.file, config.files ?? new Map()),
    });
    return { diagnostics, loaded: { params, receivers, inputChannels: engine.inputChannels, drawing } };
  } catch (error) {
    if (error instanceof LibraryNotLoaded) throw error;
    return { diagnostics: [...faultsOf(error), ...diagnostics] };
  } finally {
    engine?.dispose();
  }
}

const looped = (samples: Float32Array, start: number, frames: number): Float32Array =>
  new Float32Array(frames).map((_, i) => samples[(start + i) % samples.length]);

/** The file that `tildeflow render` writes by default. */
export async function renderWav(order: RenderOrder, onProgress: (fraction: number) => void): Promise<Rendered> {
  const { project, seconds, set, input } = order;
  const patch = await loadPatch(project, { ...project, set, rate: RATE });
  try {
    const file = new MemoryFile();
    const frames = seconds * RATE;
    const writer = new SoundWriter(file, {
      container: 'wav',
      format: 's24',
      rate: RATE,
      channels: patch.channels,
      frames,
    });
    for (let second = 0; second < seconds; second++) {
      const planes = patch.render(
        1,
        input?.map((samples) => looped(samples, second * RATE, RATE)),
      );
      writer.write(interleave(planes));
      onProgress((second + 1) / seconds);
      if (planes[0].length < RATE) break;
    }
    writer.close();
    return { wav: file.bytes.slice(), clippedDb: writer.clippedDb };
  } finally {
    patch.close();
  }
}
