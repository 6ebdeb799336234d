import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join, parse, resolve } from 'node:path';
import type { Command } from 'commander';
import { convert } from '../../../tools/convert/index.ts';
import { attempt, UsageError } from '../../../hosts/node/errors.ts';
import { checkWritable, isStdout, writeWhole } from '../../../hosts/node/output-file.ts';
import { type PatchFlags, patchOf, withExamples, withLoadFlags } from '../flags.ts';
import { inspectOptionsOf } from '../inspect-flags.ts';
import { err, warn } from '../terminal.ts';

async function run(patch: string | undefined, flags: PatchFlags & { output?: string }): Promise<void> {
  const source = patchOf(patch, flags);
  const isPd = parse(source.file).ext.toLowerCase() === '.pd';
  const usualName = `${patch === undefined ? 'out' : parse(source.file).name}.${isPd ? 'patch' : 'pd'}`;
  const output = flags.output ?? usualName;
  if (flags.output === undefined && existsSync(output)) {
    throw new UsageError(`${output} exists already: to replace it, give -o ${output}`);
  }
  const name = isStdout(output) ? usualName : output;
  if (!/\.(?:pd|patch)$/i.test(name))
    throw new UsageError(`the output must end in .pd or .patch, and ${name} does not`);
  // A conversion loses the layout or the formatting, so the original is worth keeping.
  if (resolve(output) === resolve(source.file)) throw new UsageError(`${output} is the input: choose another name`);
  if (!isStdout(output)) checkWritable(output);

  // Pd patches often hold externals. Their boxes are carried over as they are.
  const options = await inspectOptionsOf(source, { ...flags, keepGoing: flags.keepGoing ?? isPd });
  const { text, companions, needs } = convert(source, name, options);
  if (isStdout(output) && companions.size > 0) {
    throw new UsageError("in Pd this patch's abstractions need files of their own: give -o a file's name");
  }
  for (const [path, content] of companions) {
    const file = join(dirname(output), path);
    attempt('write', file, () => mkdirSync(dirname(file), { recursive: true }));
    writeWhole(file, content);
    err.line(`Wrote ${file}`);
  }
  writeWhole(output, text);
  if (isStdout(output)) return;
  err.line(`Wrote ${output}`);
  if (needs.length > 0 && resolve(dirname(output)) !== resolve(dirname(source.file))) {
    warn(`${output} still uses ${needs.join(', ')}`, `Keep it in ${dirname(source.file)}, or give that as --path.`);
  }
}

export function define(command: Command): void {
  command
    .argument('[patch]', 'a .patch or .pd file, or the name of a shipped patch')
    .option(
      '-o, --output <file>',
      "a .patch or .pd file; - for stdout (default: the patch's name, in the other format)",
    );
  withExamples(withLoadFlags(command).action(run), 'convert synth.pd -o synth.patch', 'convert rain -o rain.pd');
}
