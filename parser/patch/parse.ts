import { COMPATIBILITY, dialectOf } from '../compatibility.ts';
import { addSaved, type Draft, dropRepeatedCords, emptyDraft } from '../draft.ts';
import { portSide } from '../ports.ts';
import { quoted, type Report } from '../report.ts';
import type { BoxNode, PatchTree, Position, Remark } from '../tree.ts';
import { formatWord } from '../words.ts';
import { BoxReader, ParamNames } from './box-text.ts';
import { positionIn, type Token } from './lexer.ts';
import { type Chain, CordBudget, Names, streamName, type Term, withoutPort } from './names.ts';
import { type Place, readStatements, type Statement } from './statements.ts';
import { millisecondsOf, paramOf, withOrder } from './values.ts';

/** Boxes that are written as objects, though Pd has them as kinds of their own. */
export const BOX_KEYWORD = /^\[\s*(floatatom|symbolatom|listbox|pd)[\s,;\]]/;
const DIRECTIVES = ['declare', 'struct', 'coords', COMPATIBILITY];
const RECORDS = [...DIRECTIVES, 'array', 'scalar', 'text'];

/** Builds the tree of a file, or of what stands between one pair of braces. */
class Scope {
  private readonly tree: Draft;
  private readonly names: Names;
  private readonly params: ParamNames;
  private readonly boxReader: BoxReader;
  private readonly chains: Chain[] = [];
  private readonly inner: Scope[] = [];
  private lastRemarkLine = -1;

  constructor(
    at: Position,
    private readonly report: Report,
    private readonly budget: CordBudget,
    outer?: Scope,
  ) {
    this.tree = emptyDraft('patch', at);
    this.names = new Names(report, budget, outer?.names);
    this.params = new ParamNames(outer?.params);
    this.boxReader = new BoxReader(this.params, report);
  }

  /** Makes the boxes. The cords wait for `connect`, as a name may be used above its definition. */
  read(statements: readonly Statement[]): PatchTree {
    for (const { tokens } of statements)
      if (tokens[0].type === 'param' && tokens[1]) this.params.own.add(tokens[1].text);
    for (const statement of statements) this.statement(statement);
    return this.tree;
  }

  connect(): void {
    for (const chain of this.chains) this.names.connect(chain, this.tree.cords);
    dropRepeatedCords(this.tree, this.report);
    for (const scope of this.inner) scope.connect();
  }

  private statement({ shape, tokens, body = [] }: Statement): void {
    switch (shape.kind) {
      case 'chain': {
        const name = shape.name === undefined ? undefined : tokens[shape.name];
        const cue = shape.time === undefined ? undefined : this.cue(tokens[shape.time]);
        const chain = shape.places.map((place) => this.place(place, tokens, streamName(name?.text)));
        if (cue) {
          // Where the chain goes on, a port on its first term is an outlet.
          const terms = chain.length > 1 ? chain[0].terms.map(withoutPort) : chain[0].terms;
          this.chains.push([cue, { arrow: '->', terms }]);
        }
        if (!cue || chain.length > 1) this.chains.push(chain);
        if (name) this.names.define(name.text, positionIn(name), chain);
        break;
      }
      case 'param':
        this.addNamed(tokens[1], paramOf(tokens, this.report));
        break;
      case 'subpatch':
        this.subpatch(shape.name === undefined ? undefined : tokens[shape.name], tokens[shape.box], body);
        break;
      case 'definition':
        this.definition(tokens[1], body);
        break;
      case 'record':
        this.record(tokens[1]);
        break;
      case 'saved':
        if (!addSaved(this.tree, this.boxReader.read(tokens[1]).words)) {
          this.report.error(positionIn(tokens[0]), '"saved" must follow the array or object that it fills');
        }
        break;
      case 'remark':
        this.remark(tokens[0]);
        break;
      case 'broken':
        this.salvage(tokens, body);
        break;
    }
  }

  private remark({ text, line }: Token): void {
    const continues = line === this.lastRemarkLine + 1;
    this.tree.remarks.push({ text: text.slice(1).trim(), before: this.tree.boxes.length, continues });
    this.lastRemarkLine = line;
  }

  /** Takes the comment that ends on the line above. */
  private remarksAbove({ line }: Token): Remark[] {
    const { remarks } = this.tree;
    if (line !== this.lastRemarkLine + 1) return [];
    return remarks.splice(remarks.findLastIndex(({ continues }) => !continues));
  }

  private add(box: BoxNode): Term {
    return { target: this.tree.boxes.push(box) - 1, at: box.at };
  }

  private addNamed(name: Token | undefined, box: BoxNode): void {
    const terms = [this.add(box)];
    if (name) this.names.define(name.text, positionIn(name), [{ arrow: '->', terms }]);
  }

  private cue(time: Token): Chain[number] {
    const milliseconds = millisecondsOf(time, this.report);
    return { arrow: '->', terms: [this.add({ kind: 'cue', milliseconds, at: positionIn(time) })] };
  }

  private place({ arrow, terms }: Place, tokens: readonly Token[], chain: string | undefined): Chain[number] {
    return {
      arrow: arrow !== undefined && /[=⇒⟹]/.test(tokens[arrow].text) ? '=>' : '->',
      terms: terms.map((term) => {
        const token = tokens[term.token];
        const target = token.type === 'name' ? token.text : this.add(this.box(token, chain)).target;
        const port = term.port === undefined ? undefined : tokens[term.port].text.slice(1);
        return { target, port: port && /^\d+$/.test(port) ? Number(port) : port, at: positionIn(token) };
      }),
    };
  }

  private box(token: Token, chain: string | undefined): BoxNode {
    const at = positionIn(token);
    const { words, attributes } = this.boxReader.read(token);
    if (token.type === 'message') return { kind: 'message', words, at, chain };
    const keyword = BOX_KEYWORD.exec(token.text)?.[1] as 'floatatom' | 'symbolatom' | 'listbox' | 'pd' | undefined;
    if (keyword === undefined) {
      const box = { kind: 'object', words, attributes, at, chain } as const;
      return attributes.length > 0 && portSide(box) ? withOrder(box, this.report) : box;
    }
    if (attributes.length > 0) this.report.error(attributes[0].at, `[${keyword}] has no attributes`);
    if (keyword === 'pd') return { kind: 'subpatch', words, body: emptyDraft('patch', at), at, chain };
    return { kind: keyword, words: words.slice(1), at, chain };
  }

  private nested(at: Position, statements: readonly Statement[]): PatchTree {
    const scope = new Scope(at, this.report, this.budget, this);
    this.inner.push(scope);
    return scope.read(statements);
  }

  private subpatch(name: Token | undefined, box: Token, statements: readonly Statement[]): void {
    const at = positionIn(box);
    const { words } = this.boxReader.read(box);
    if (words[0] !== 'pd' && words[0] !== 'graph') {
      const hint = 'A subpatch is written [pd name] { … }, and an abstraction is written patch name { … }';
      this.report.error(at, `${quoted(box.text)} cannot have a body in braces`, hint);
    }
    this.addNamed(name, {
      kind: 'subpatch',
      words,
      body: this.nested(at, statements),
      at,
      chain: streamName(name?.text),
    });
  }

  private definition(name: Token, statements: readonly Statement[]): void {
    const at = positionIn(name);
    const about = this.remarksAbove(name).map((remark) => ({ ...remark, before: -1 }));
    const own = this.nested(at, statements);
    const body = { ...own, remarks: [...about, ...(own.remarks ?? [])] };
    const earlier = this.tree.definitions.get(name.text);
    if (!earlier) this.tree.definitions.set(name.text, body);
    else {
      const hint = `It is first defined on line ${earlier.at.line}.`;
      this.report.error(at, `the patch ${quoted(name.text)} is defined twice`, hint);
    }
  }

  private record(token: Token): void {
    const at = positionIn(token);
    const { words } = this.boxReader.read(token);
    const kind = formatWord(words[0] ?? '');
    if (kind === COMPATIBILITY && dialectOf(words[1]) === undefined) {
      this.report.error(at, 'a version of Pd must follow "compatibility"', 'For example: pd (compatibility 0.56).');
    } else if (DIRECTIVES.includes(kind)) this.tree.directives.push(words);
    else if (kind === 'array' || kind === 'scalar') this.add({ kind, words: words.slice(1), at });
    else if (kind === 'text') this.add({ kind: 'comment', words: words.slice(1), at });
    else this.report.unknown(at, `there is no record ${quoted(kind)}`, kind, RECORDS, `Use ${RECORDS.join(', ')}.`);
  }

  /** Keeps the name and the boxes of a statement with a syntax error: they may hold further errors, but cause none. */
  private salvage(tokens: readonly Token[], body: readonly Statement[]): void {
    const [first] = tokens;
    const second = tokens.at(1);
    if (first.type === 'patch' && second) return this.definition(second, body);
    if (first.type === 'param' && second) {
      return this.addNamed(second, { kind: 'param', name: second.text, initial: 0, at: positionIn(second) });
    }
    if (first.type === 'name' && second?.type === 'equals') this.names.define(first.text, positionIn(first), []);
    for (const token of tokens) if (token.type === 'object') this.add(this.box(token, undefined));
  }
}

export function parsePatch(text: string, file: string, report: Report): PatchTree {
  const scope = new Scope({ file, line: 1, column: 1 }, report, new CordBudget(report));
  const tree = scope.read(readStatements(text, file, report));
  scope.connect();
  return tree;
}
