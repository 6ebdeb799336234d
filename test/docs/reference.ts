/** Writes docs/objects.md and docs/objects/ from the declarations. */
import { byFamily, describe, sectionsOf, usageOf } from '../../runtime/tools/reference/reference.ts';

const GENERATED = 'Generated from the declarations by `npm run docs`.';

const TITLES = { tildeflow: "tildeflow's objects", pd: "Pd's objects", extra: "Pd's extras" };
const titleOf = ({ name }) => TITLES[name] ?? name;
export const pageOf = ({ name }) => `objects/${name.replace(/~$/, '')}.md`;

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

export function indexOf(catalogue) {
  const rows = catalogue.map((library) => {
    const descriptions = describe([library]);
    const families = [...byFamily(descriptions).keys()].join('; ');
    return [`[${escaped(titleOf(library))}](${pageOf(library)})`, descriptions.length, escaped(families)];
  });
  return `# Objects

${GENERATED} \`tildeflow objects NAME\` shows the same in a terminal.

${[['Library', 'Objects', 'Families'], ['---', '---', '---'], ...rows].map(row).join('\n')}

Every argument may be left out. One that has the name of an inlet or an attribute gives that its first value. An inlet that takes a "signal or float" follows a signal if it has a signal cord, and otherwise holds the last float; an attribute or a message of its name sets that float. A library's prefix is needed only [where two share a name](language.md#which-object-a-name-means).
`;
}

export function referenceOf(library) {
  const families = [...byFamily(describe([library]))];
  const anchor = (title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const contents = families.map(
    ([title, members]) => `- [${title}](#${anchor(title)}): ${members.map(({ name }) => code(name)).join(' ')}`,
  );
  const body = families.flatMap(([title, members]) => [`## ${title}`, ...members.flatMap(entry)]);
  return `${[`# ${escaped(titleOf(library))}`, `${GENERATED} [All libraries](../objects.md).`, contents.join('\n'), ...body].join('\n\n')}\n`;
}
