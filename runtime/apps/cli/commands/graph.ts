import { parse } from 'node:path';
import type { Command } from 'commander';
import { drawPatch, svgText } from '../../../tools/drawing/index.ts';
import { UsageError } from '../../../hosts/node/errors.ts';
import { isStdout, isStream, writeWhole } from '../../../hosts/node/output-file.ts';
import { type PatchFlags, patchOf, withExamples, withLoadFlags } from '../flags.ts';
import { inspectOptionsOf } from '../inspect-flags.ts';
import { err } from '../terminal.ts';

async function run(patch: string | undefined, flags: PatchFlags & { output?: string }): Promise<void> {
  const source = patchOf(patch, flags);
  const output = flags.output ?? `${patch === undefined ? 'out' : parse(source.file).name}.svg`;
  if (!/\.svg$/i.test(output) && !isStream(output)) {
    throw new UsageError(`the output must end in .svg, and ${output} does not`);
  }
  writeWhole(output, svgText(drawPatch(source, await inspectOptionsOf(source, flags))));
  if (!isStdout(output)) err.line(`Wrote ${output}`);
}

export function define(command: Command): void {
  command
    .argument('[patch]', 'a .patch or .pd file, or the name of a shipped patch')
    .option('-o, --output <file>', "an .svg file; - for stdout (default: the patch's name, .svg)");
  withExamples(withLoadFlags(command).action(run), 'graph rain -o rain.svg', 'graph synth.pd');
}
