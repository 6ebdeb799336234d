import type { Command } from 'commander';
import { PatchError } from '../../../../parser/diagnostic.ts';
import { suggestion } from '../../../../parser/nearest.ts';
import { loadCatalogue } from '../../../hosts/node/catalogue.ts';
import { withExamples, withObjectsFlag } from '../flags.ts';
import { byFamily, describe, type Description, sectionsOf, usageOf } from '../../../tools/reference/reference.ts';
import { columns, out } from '../terminal.ts';

function section(title: string, lines: readonly string[]): void {
  out.line(`\n${out.paint('bold', title)}\n${lines.map((line) => `  ${line}`).join('\n')}`);
}

function showAll(descriptions: readonly Description[]): void {
  out.line(`${descriptions.length} objects. "tildeflow objects NAME" tells more of one.`);
  for (const [title, members] of byFamily(descriptions))
    section(title, columns(members.map(({ name, help }) => [name, help])));
}

function showOne(description: Description): void {
  const { aliases, help, example } = description;
  out.line(`${out.paint('bold', usageOf(description))}${aliases.length > 0 ? `  also: ${aliases.join(' ')}` : ''}`);
  out.line(help);
  for (const { title, rows } of sectionsOf(description)) section(`${title}s`, columns(rows));
  section('Example', example.trim().split('\n'));
}

function named(name: string, descriptions: readonly Description[]): Description {
  const namesOf = (description: Description) => [description.name, ...description.aliases];
  const found = descriptions.findLast((description) => namesOf(description).includes(name));
  if (found) return found;
  const hint = suggestion(name, descriptions.flatMap(namesOf)) ?? '"tildeflow objects" lists them all.';
  throw new PatchError([{ severity: 'error', message: `there is no object "${name}"`, hint }]);
}

async function objects(name: string | undefined, flags: { json?: boolean; objects?: string[] }): Promise<void> {
  const all = describe(await loadCatalogue(flags.objects));
  const one = name === undefined ? undefined : named(name.replace(/^\[(.+)\]$/, '$1'), all);
  if (flags.json) out.line(JSON.stringify(one ?? all, undefined, 2));
  else if (one) showOne(one);
  else showAll(all);
}

export function define(command: Command): void {
  command.argument('[name]', 'the object to describe').option('--json', 'answer in JSON');
  withExamples(withObjectsFlag(command).action(objects), 'objects', 'objects noises~', "objects '[-~]'");
}
