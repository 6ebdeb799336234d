import type { Command } from 'commander';
import { nearest } from '../../../parser/nearest.ts';

function likelyName(typed: string, names: readonly string[]): string | undefined {
  const completions = typed.length < 3 ? [] : names.filter((name) => name.startsWith(typed));
  return nearest(typed, names) ?? (completions.length === 1 ? completions[0] : undefined);
}

/** Adds the likely flag or command to commander's complaint. Its own guesses are too far: --rate for --bitrate. */
export function withSuggestion(complaint: string, program: Command, chosen: string | undefined): string {
  const [, kind, dashes, typed] = /^error: unknown (option|command) '(-*)([^'=]*)/.exec(complaint) ?? [];
  if (kind === undefined) return complaint;
  const { options } = program.commands.find((command) => command.name() === chosen) ?? program;
  const names =
    kind === 'command'
      ? program.commands.map((command) => command.name())
      : options.flatMap(({ long, hidden }) => (long && !hidden ? [long.slice(2)] : []));
  const name = likelyName(typed, [...names, 'help']);
  return name === undefined ? complaint : `${complaint}(Did you mean ${dashes && '--'}${name}?)\n`;
}
