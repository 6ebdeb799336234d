/** Writes docs/objects.md from the declarations. */
import { byFamily, describe, sectionsOf, usageOf } from '../../runtime/tools/reference/reference.ts';

const INTRODUCTION = `# Objects

Generated from the declarations by \`npm run docs\`. \`tildeflow objects NAME\` shows the same in a terminal.

Every argument may be left out. One that has the name of an inlet or an attribute gives that its first value. An inlet that takes a "signal or float" follows a signal if it has a signal cord, and otherwise holds the last float; an attribute or a message of its name sets that float.`;

const escaped = (text) => text.replace(/[\\|*_~<[$]/g, '\\$&');
const code = (text) => `\`${text}\``;
const row = (cells) => `| ${cells.join(' | ')} |`;

function table({ title, rows }) {
  const hasKinds = rows.some(([, kind]) => kind);
  const cells = ([name, kind, help]) => [name, ...(hasKinds ? [kind] : []), help];
  const body = rows.map(([name, kind, help]) => [code(name.replaceAll('|', '\\|')), kind, escaped(help)]);
  return [[title, 'Kind', 'Meaning'], ['---', '---', '---'], ...body].map((line) => row(cells(line))).join('\n');
}

function entry(description) {
  const { name, aliases, help, example } = description;
  const also = aliases.length > 0 ? ` (also ${aliases.map(code).join(', ')})` : '';
  return [
    `### ${code(name)}`,
    `${code(usageOf(description))}${also}: ${escaped(help)}`,
    ...sectionsOf(description).map(table),
    `\`\`\`\n${example.trim()}\n\`\`\``,
  ];
}

export function referenceOf(catalogue) {
  const families = [...byFamily(describe(catalogue))];
  const anchor = (title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const contents = families.map(
    ([title, members]) => `- [${title}](#${anchor(title)}): ${members.map(({ name }) => code(name)).join(' ')}`,
  );
  const body = families.flatMap(([title, members]) => [`## ${title}`, ...members.flatMap(entry)]);
  return `${[INTRODUCTION, contents.join('\n'), ...body].join('\n\n')}\n`;
}
