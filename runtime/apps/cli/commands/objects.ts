import type { Command } from 'commander';
import { PatchError } from '../../../../parser/diagnostic.ts';
import { suggestion } from '../../../../parser/nearest.ts';
import type { Library } from '../../../authoring/declaration.ts';
import { Catalogue } from '../../../engine/patch/catalogue.ts';
import { loadCatalogue } from '../../../hosts/node/catalogue.ts';
import { byFamily, describe, type Description, sectionsOf, usageOf } from '../../../tools/reference/reference.ts';
import { withExamples, withObjectsFlag } from '../flags.ts';
import { columns, out } from '../terminal.ts';

interface ObjectsFlags {
  readonly json?: boolean;
  readonly objects?: string[];
  readonly lib?: string;
}

function section(title: string, lines: readonly string[]): void {
  out.line(`\n${out.paint('bold', title)}\n${lines.map((line) => `  ${line}`).join('\n')}`);
}

function showLibrary(library: Library): void {
  for (const [title, members] of byFamily(describe([library])))
    section(`${library.name}: ${title}`, columns(members.map(({ name, help }) => [name, help])));
}

function showAll(catalogue: readonly Library[]): void {
  const others = catalogue.filter(({ rank }) => rank === 'external');
  out.line('"tildeflow objects NAME" tells more of one object.');
  for (const library of catalogue) if (!others.includes(library)) showLibrary(library);
  const rows = others.map((library) => [library.name, `${[...library.names()].length} names`]);
  if (rows.length > 0) section('Other libraries, which "tildeflow objects --lib NAME" lists', columns(rows));
}

function showOne(description: Description, namesakes: readonly Description[]): void {
  const { aliases, help, example } = description;
  out.line(`${out.paint('bold', usageOf(description))}${aliases.length > 0 ? `  also: ${aliases.join(' ')}` : ''}`);
  out.line(help);
  for (const { title, rows } of sectionsOf(description)) section(`${title}s`, columns(rows));
  section('Example', example.trim().split('\n'));
  if (namesakes.length > 0) section('Of the same name', columns(namesakes.map(({ name, help }) => [name, help])));
}

function refuse(message: string, hint: string): never {
  throw new PatchError([{ severity: 'error', message, hint }]);
}

/** Every object that answers to a name, best first. */
function named(name: string, { user, builtIn, named: others }: Catalogue): Description[] {
  const all = describe([...user, ...builtIn, ...others]);
  const namesOf = (description: Description) => [description.name, ...description.aliases];
  const answers = (description: Description) => {
    const prefix = `${description.library}/`;
    return namesOf(description).some((own) => own === name || own === prefix + name || prefix + own === name);
  };
  const found = all.filter(answers);
  if (found.length > 0) return found;
  const short = all.flatMap((description) => namesOf(description).map((own) => own.replace(/^\w+~?\//, '')));
  return refuse(`there is no object "${name}"`, suggestion(name, short) ?? '"tildeflow objects" lists them all.');
}

function libraryNamed(name: string, catalogue: readonly Library[]): Library {
  const names = catalogue.map((library) => library.name);
  return (
    catalogue.find((library) => library.name === name || library.aliases?.includes(name)) ??
    refuse(`there is no library "${name}"`, suggestion(name, names) ?? `There are: ${names.join(', ')}.`)
  );
}

async function objects(name: string | undefined, flags: ObjectsFlags): Promise<void> {
  const all = await loadCatalogue(flags.objects);
  const catalogue = flags.lib === undefined ? all : [libraryNamed(flags.lib, all)];
  if (name !== undefined) {
    const [best, ...namesakes] = named(name.replace(/^\[(.+)\]$/, '$1'), new Catalogue(catalogue));
    if (flags.json) out.line(JSON.stringify(best, undefined, 2));
    else showOne(best, namesakes);
  } else if (flags.json) out.line(JSON.stringify(describe(catalogue), undefined, 2));
  else if (flags.lib === undefined) showAll(catalogue);
  else showLibrary(catalogue[0]);
}

export function define(command: Command): void {
  command
    .argument('[name]', 'the object to describe')
    .option('--lib <name>', 'only the objects of this library')
    .option('--json', 'answer in JSON');
  const examples = ['objects', 'objects noises~', "objects '[-~]'", 'objects --lib cyclone'];
  withExamples(withObjectsFlag(command).action(objects), ...examples);
}
