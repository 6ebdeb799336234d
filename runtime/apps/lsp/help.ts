import { type Description, sectionsOf, usageOf } from '../../tools/reference/reference.ts';

const escaped = (text: string) => text.replace(/[*~<]/g, '\\$&');

/** An object's page of the reference, in Markdown. */
export function helpOf(object: Description) {
  const lists = sectionsOf(object).map(({ title, rows }) =>
    [`**${title}s**`, ...rows.map(([name, , help]) => `- \`${name}\` ${escaped(help)}`)].join('\n'),
  );
  const block = (code: string) => `\`\`\`tildeflow\n${code.trim()}\n\`\`\``;
  const value = [block(usageOf(object)), escaped(object.help), ...lists, block(object.example)].join('\n\n');
  return { kind: 'markdown' as const, value };
}
