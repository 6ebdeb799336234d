/** The syntax tree that both `.patch` and `.pd` files become: numbered boxes and the cords between them. */

/** A place in a source file. Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A word that means more than its text. An escaped `\;` or `\$1` is a plain symbol instead. */
export type Mark =
  | { readonly kind: 'semi' }
  | { readonly kind: 'comma' }
  /** `$1`, or a symbol with dollars in it, such as `$0-table`. */
  | { readonly kind: 'dollar'; readonly text: string }
  /** `$name`, where `name` is a `param` in scope. */
  | { readonly kind: 'param'; readonly name: string };

/** Numbers are as written; the runtime rounds them to single precision. */
export type Word = number | string | Mark;

export const SEMI: Mark = { kind: 'semi' };
export const COMMA: Mark = { kind: 'comma' };

interface BoxBase {
  readonly at: Position;
  /** The named chain that the box is written in. It picks the box's noise stream. */
  readonly chain?: string;
  /** Where Pd draws the box. Inlets and outlets count by `x` where they have one, else in written order. */
  readonly x?: number;
  readonly y?: number;
  /** In characters, where a `.pd` file sets it. */
  readonly width?: number;
}

export interface AttributeNode {
  readonly name: string;
  readonly values: readonly Word[];
  readonly at: Position;
}

/** `[lop~ 400]`. An empty box has no words. */
export interface ObjectNode extends BoxBase {
  readonly kind: 'object';
  readonly words: readonly Word[];
  readonly attributes: readonly AttributeNode[];
  /** The `#A` records that follow the box, each without its `#A`. */
  readonly saved?: readonly (readonly Word[])[];
}

/**
 * A box that Pd saves as a record of its own, with the words that follow the record's position.
 * An array has no position: its words are `name size float flags`. A scalar's start with its template.
 */
export interface RecordNode extends BoxBase {
  readonly kind: 'message' | 'comment' | 'floatatom' | 'symbolatom' | 'listbox' | 'array' | 'scalar';
  readonly words: readonly Word[];
  readonly saved?: readonly (readonly Word[])[];
}

/** `[pd name]` or a graph. It shares the `$0`, `$1`… of the patch around it. */
export interface SubpatchNode extends BoxBase {
  readonly kind: 'subpatch';
  /** The box's text: `pd name …` or `graph`. */
  readonly words: readonly Word[];
  readonly body: PatchTree;
}

/** `param name DEFAULT MIN..MAX`: one inlet that sets it, one outlet that sends it. */
export interface ParamNode extends BoxBase {
  readonly kind: 'param';
  readonly name: string;
  readonly initial: number | string;
  readonly range?: readonly [min: number, max: number];
}

/** The clock of `at 2s: …`: one outlet, which bangs at that logical time. */
export interface CueNode extends BoxBase {
  readonly kind: 'cue';
  readonly milliseconds: number;
}

export type BoxNode = ObjectNode | RecordNode | SubpatchNode | ParamNode | CueNode;

export interface CordEnd {
  /** An index into the tree's boxes. */
  readonly box: number;
  /** Absent where none was written: port 0 for `->`, all the audio ports for `=>`. */
  readonly port?: number | string;
  readonly at: Position;
}

export interface CordNode {
  readonly arrow: '->' | '=>';
  readonly from: CordEnd;
  readonly to: CordEnd;
}

/** A `#` comment. Unlike a comment in a `.pd` file, it is no box. */
export interface Remark {
  readonly text: string;
  /** How many boxes are written above its line, or -1 if it is about the whole tree. */
  readonly before: number;
  /** It is on the line after another comment. */
  readonly continues?: boolean;
}

export interface PatchTree {
  readonly format: 'patch' | 'pd';
  readonly at: Position;
  /** In order of creation. */
  readonly boxes: readonly BoxNode[];
  /** In order of connection, which is the order in which messages fan out. */
  readonly cords: readonly CordNode[];
  /** `patch voice { … }`: visible in this tree, in the trees inside it, and to each other. */
  readonly definitions: ReadonlyMap<string, PatchTree>;
  /** Pd's other records, each without its `#X` or `#N`: `declare …`, `struct …`, `coords …`; and our `compatibility …`. */
  readonly directives: readonly (readonly Word[])[];
  /** A subpatch whose window Pd opens with the patch. */
  readonly isOpen?: boolean;
  readonly remarks?: readonly Remark[];
  /** In a file that `convert` made from `patch name { … }`: how many scopes stood around that, whose params it sees. */
  readonly nesting?: number;
}
