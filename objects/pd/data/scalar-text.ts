/** Scalars as words, the way that patches and data files hold them. */
import { type Box, floatOf, SEMI, symbolOf, type Word } from '../../../runtime/authoring/index.ts';
import { type Datum, findTemplate, newDatum, type Scalar, structuresOf, templateOf, valueOf } from './structures.ts';
import { literalAtom, literalWord, meaningOf, spellingOf } from './text-buffer.ts';

/** Templates may hold arrays of themselves. */
const DEEPEST = 100;

const isPlain = (type: string): boolean => type === 'float' || type === 'symbol';

export class ScalarReader {
  private position = 0;

  constructor(
    private readonly box: Box,
    private readonly words: readonly Word[],
  ) {}

  get isDone(): boolean {
    return this.position >= this.words.length;
  }

  /** The atoms up to the next semicolon. */
  line() {
    const atoms = [];
    while (!this.isDone) {
      const word = this.words[this.position++];
      if (typeof word === 'object' && word.kind === 'semi') break;
      atoms.push(typeof word === 'number' ? Math.fround(word) : literalAtom(word));
    }
    return atoms;
  }

  /** `name` replaces the template's name as it is written, in which dollars are not filled in. */
  scalar(name?: string): Scalar | undefined {
    const [template, ...atoms] = this.line();
    const scalar = newDatum(name ?? symbolOf(template));
    return this.fill(scalar, atoms, 0) ? scalar : undefined;
  }

  /** Reads a data file's head. Its templates must exist already. */
  templates(): boolean {
    if (this.line()[0] !== 'data') return false;
    for (let head = this.line(); head.length > 0; head = this.line()) {
      const fields = [];
      for (let field = this.line(); field.length > 0; field = this.line()) fields.push(field);
      const known = structuresOf(this.box).template(symbolOf(head[1]));
      const [saved, current] = [[...templateOf(this.box, fields.flat())], [...(known ?? [])]];
      if (
        !known ||
        current.some(([name, { type }], i) => i < saved.length && (saved[i][0] !== name || saved[i][1].type !== type))
      )
        return false;
    }
    return true;
  }

  private fill(datum: Datum, atoms: ReturnType<ScalarReader['line']>, depth: number): boolean {
    const template = findTemplate(this.box, datum.template);
    if (!template || depth > DEEPEST) return false;
    let next = 0;
    for (const [name, { type }] of template) {
      if (type === 'float') datum.values.set(name, floatOf(atoms[next++]));
      else if (type === 'symbol') datum.values.set(name, symbolOf(atoms[next++]));
      else if (type === 'text') {
        const words = this.line().map(meaningOf);
        if (words.length > 0) valueOf(this.box, datum, name, type)?.replace(this.box, words);
      } else {
        const array = valueOf(this.box, datum, name, type)!;
        for (let line = this.line(), count = 0; line.length > 0; line = this.line()) {
          array.resize(this.box, ++count);
          if (!this.fill(array.at(count - 1), line, depth + 1)) return false;
        }
      }
    }
    return true;
  }
}

/** The words of a data file. */
export function wordsOfScalars(box: Box, scalars: readonly Scalar[]): Word[] {
  const used = new Set<string>();
  const body: Word[] = [];

  function write(datum: Datum, depth: number): void {
    used.add(datum.template);
    const fields = [...(findTemplate(box, datum.template) ?? [])];
    const plain = fields.filter(([, { type }]) => isPlain(type));
    for (const [name, { type }] of plain) body.push(valueOf(box, datum, name, type) as number | string);
    // An empty line would end the array.
    if (plain.length === 0 && depth > 0) body.push('bang');
    box.checkAtomCount(body.push(SEMI));
    for (const [name, { type }] of fields) {
      if (type === 'text')
        for (const word of valueOf(box, datum, name, type)!.words()) body.push(literalWord(spellingOf(word)));
      if (type === 'array' && depth < DEEPEST) {
        const array = valueOf(box, datum, name, type)!;
        for (let i = 0; i < array.length; i++) write(array.at(i), depth + 1);
      }
      if (!isPlain(type)) body.push(SEMI);
    }
  }

  for (const scalar of scalars) {
    body.push(scalar.template);
    write(scalar, 0);
  }
  const head = [...used].flatMap((name) => {
    const fields = [...(structuresOf(box).template(name) ?? [])];
    return [
      'template',
      name,
      SEMI,
      ...fields.flatMap(([field, { type, element }]) => [type, field, ...(element ? [element] : []), SEMI]),
      SEMI,
    ];
  });
  return ['data', SEMI, ...head, SEMI, ...body];
}
