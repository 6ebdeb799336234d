import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { exitOn } from './faults.ts';
import { withSuggestion } from './suggestions.ts';
import { err, out } from './terminal.ts';

interface Entry {
  readonly summary: string;
  /** `define` adds the arguments, flags, example and action. */
  load(): Promise<{ define(command: Command): void }>;
}

/** Only the command that is run gets loaded. */
const COMMANDS: Record<string, Entry> = {
  render: { summary: 'render a patch to a sound file', load: () => import('./commands/render.ts') },
  play: { summary: 'play a patch in real time', load: () => import('./commands/play.ts') },
  check: { summary: "list a patch's errors, params and receivers", load: () => import('./commands/check.ts') },
  objects: { summary: 'list the objects, or describe one', load: () => import('./commands/objects.ts') },
  convert: { summary: 'turn a .pd file into a .patch file, or back', load: () => import('./commands/convert.ts') },
  graph: { summary: 'draw a patch as SVG', load: () => import('./commands/graph.ts') },
  batch: { summary: 'render a file for each combination of values', load: () => import('./commands/batch.ts') },
  worker: { summary: "render the files of a batch's queue", load: () => import('./commands/worker.ts') },
  analyze: { summary: 'measure and plot a sound file or a patch', load: () => import('./commands/analyze.ts') },
  serve: { summary: 'open the playground in a browser', load: () => import('./commands/serve.ts') },
  lsp: { summary: 'serve an editor with errors, completion and help', load: () => import('./commands/lsp.ts') },
};

const EXAMPLES = `
Examples:
  tildeflow render rain --duration 1m -o rain.wav
  tildeflow play -e '[noises~ pink] => [dac~]'
  tildeflow objects noises~`;

async function main(args: readonly string[]): Promise<void> {
  const chosen = args[0] === 'help' ? args[1] : args[0];
  const program: Command = new Command('tildeflow')
    .description('Renders and plays Pure Data-style patches.')
    .version(version)
    .addHelpText('after', EXAMPLES)
    .configureOutput({ writeOut: (text) => out.write(text), writeErr: (text) => err.write(text) })
    .configureOutput({ outputError: (text, write) => write(withSuggestion(text, program, chosen)) })
    .showSuggestionAfterError(false)
    .exitOverride();
  for (const [name, entry] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(entry.summary);
    command.description(`${entry.summary[0].toUpperCase()}${entry.summary.slice(1)}.`);
    if (name === chosen) (await entry.load()).define(command);
  }
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  }
}

process.on('uncaughtException', exitOn);
main(process.argv.slice(2)).catch(exitOn);
