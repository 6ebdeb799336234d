/** How `[array …]` and `[text …]` boxes find what they work on: by its name, or with `-s` in a data structure. */
import { type Atom, type Atoms, type Box, control, type Methods, symbolOf } from '../../../runtime/authoring/index.ts';
import { parseFlags, takeFlags } from '../../shared/messages.ts';
import { datumAt, valueOf, type Values } from './structures.ts';

const FLAGS = { '-s': 2, '-f': 2 };

export const SOURCE_HELP = 'The name, or -s TEMPLATE FIELD';

export const sourceInlet = { source: control('A symbol picks the name; after -s, a pointer picks the scalar.') };

/** The arguments that follow the name or the flags. */
export function argumentsAfterSource(args: Atoms): Atoms {
  const { flags, rest } = parseFlags(args, FLAGS);
  return typeof rest[0] === 'string' && !flags.has('-s') ? rest.slice(1) : rest;
}

/** For `inletOfArgument`, where the arguments after the source start off the inlets from `first` on. */
export const inletsAfterSource = (first: number, count: number) => (index: number, args: Atoms) => {
  const rank = index - (args.length - argumentsAfterSource(args).length);
  return rank >= 0 && rank < count ? first + rank : undefined;
};

export interface DataRef<Item> {
  readonly args: Atoms;
  readonly flags: ReadonlyMap<string, Atoms>;
  /** The box's last inlet. */
  readonly inlet: Methods;
  /** Warns if there is none. */
  find(): Item | undefined;
}

export function clientOf<Type extends 'array' | 'text'>(
  box: Box,
  type: Type,
  named: (name: string) => Values[Type] | undefined,
): DataRef<Values[Type]> {
  const { flags, rest } = takeFlags(box, box.args, FLAGS);
  const [template, field] = flags.get('-s')?.map((atom) => symbolOf(atom)) ?? [];
  let source: Atom | undefined = rest[0];
  const store = (atom: Atom) => void (source = atom);
  return {
    args: argumentsAfterSource(box.args),
    flags,
    inlet: flags.has('-s') ? { pointer: store } : { symbol: store },
    find() {
      if (!flags.has('-s')) return named(symbolOf(source));
      const datum = datumAt(box, source, template);
      return datum && valueOf(box, datum, field, type);
    },
  };
}
