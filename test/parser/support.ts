import { formatDiagnostic } from '../../parser/diagnostic.ts';
import { parse } from '../../parser/index.ts';

export const dollar = (text) => ({ kind: 'dollar', text });
export const param = (name) => ({ kind: 'param', name });

/** The tree of a source that must parse with no diagnostics. */
export function treeOf(source, file = 'test.patch') {
  const { tree, diagnostics } = parse(source, file);
  if (diagnostics.length > 0) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  return tree;
}

/** Each cord as `0.1 -> 2.amp`. */
export function cordsOf({ cords }) {
  const end = ({ box, port }) => (port === undefined ? `${box}` : `${box}.${port}`);
  return cords.map(({ from, arrow, to }) => `${end(from)} ${arrow} ${end(to)}`);
}

/** Each diagnostic as `line:column message | hint`. */
export function problemsOf(source, file = 'test.patch') {
  return parse(source, file).diagnostics.map(
    ({ at, message, hint }) => `${at.line}:${at.column} ${message}${hint ? ` | ${hint}` : ''}`,
  );
}

/** What a tree means, without where things were written. Cords keep their order only within a box's outlet. */
export function meaningOf(tree) {
  const portOf = ({ port }, arrow) => port ?? (arrow === '->' ? 0 : 'all');
  const isVague = ({ arrow, from }) => arrow === '=>' || typeof from.port === 'string';
  const vague = new Set(tree.cords.filter(isVague).map(({ from }) => from.box));
  const outletOf = ({ from }) => (vague.has(from.box) ? 0 : (from.port ?? 0));
  return {
    boxes: tree.boxes.map((box) => ({
      ...box,
      at: undefined,
      body: box.body && meaningOf(box.body),
      attributes: box.attributes?.map(({ name, values }) => ({ name, values })),
    })),
    cords: tree.cords
      .toSorted((a, b) => a.from.box - b.from.box || outletOf(a) - outletOf(b))
      .map(({ from, arrow, to }) => [from.box, portOf(from, arrow), arrow, to.box, portOf(to, arrow)].join(' ')),
    definitions: [...tree.definitions].map(([name, body]) => [name, meaningOf(body)]),
    directives: tree.directives,
  };
}
