/** ELSE's objects take `-flags` among their arguments. These wrappers read them, and list them for the reference. */
import {
  type Argument,
  type Atom,
  type Atoms,
  type Attribute,
  type Box,
  type ControlObject,
  defineControl,
  defineMultichannel,
  defineSignal,
  floatOf,
  type Instance,
  type Methods,
  type MultichannelInstance,
  type MultichannelObject,
  type ObjectDeclaration,
  type Ports,
  portsOf,
  type SignalBox,
  type SignalInstance,
  type SignalObject,
} from '../../../runtime/authoring/index.ts';
import { argument } from '../../shared/messages.ts';

/** Each flag's form, such as `-in LOW HIGH`, and what it does. A form that ends in `…` takes all the numbers after it. */
export type Flags = Readonly<Record<string, string>>;

export interface Given {
  /** The values of each flag, by its name without the dash. */
  readonly flags: ReadonlyMap<string, Atoms>;
  /** The other arguments. */
  readonly rest: Atoms;
}

export type Messages = NonNullable<Methods['messages']>;

export function readFlags(args: Atoms, known: Flags): Given {
  const forms = Object.keys(known).map((form) => form.split(' '));
  const flags = new Map<string, Atoms>();
  const rest: Atom[] = [];
  for (let at = 0; at < args.length;) {
    const word = args[at++];
    const form = forms.find(([flag]) => flag === word);
    if (!form) {
      rest.push(word);
      continue;
    }
    const first = at;
    if (form.at(-1)!.endsWith('…')) while (typeof args[at] === 'number') at++;
    else at += form.length - 1;
    flags.set(form[0].slice(1), args.slice(first, at));
  }
  return { flags, rest };
}

interface Declared {
  readonly flags?: Flags;
  readonly args?: readonly (string | Argument)[];
  readonly inlets: Ports | ((args: Atoms) => Ports);
  readonly attributes?: Readonly<Record<string, Attribute>>;
}

/** Flags shift the other arguments, so the engine is told to check none of them. */
function listedArguments({ flags, args = [], inlets, attributes }: Declared): readonly (string | Argument)[] {
  if (!flags) return args;
  const help = Object.entries(flags).map(([form, meaning]) => `\`${form}\`: ${meaning}`);
  const described = (name: string) => argument(name, 'float', (portsOf(inlets)[name] ?? attributes![name]).help);
  const others = args.map((one) => (typeof one === 'string' ? described(one) : one));
  return [argument('flags', 'rest', help.join(' ')), ...others];
}

function givenTo(box: Box, { flags, args = [] }: Declared, set?: (name: string, value: number) => void): Given {
  if (!flags) return { flags: new Map(), rest: box.args };
  const given = readFlags(box.args, flags);
  for (const [index, atom] of given.rest.entries()) {
    const wanted = args[index];
    if (typeof wanted === 'object' && wanted.type === 'rest') break;
    if (typeof atom === 'number' && typeof wanted === 'string') set?.(wanted, atom);
    if (typeof atom !== 'string' || (typeof wanted === 'object' && wanted.type !== 'float')) continue;
    throw new Error(`"${atom}" is neither a number nor one of its flags (${Object.keys(flags).join(', ')})`);
  }
  return given;
}

/** What the handler of a flag without values is given. */
export const FLAG_ALONE: Atoms = [1];

/** A flag does what the message of its name does. One without values means 1. */
function applyFlags(given: Given, instance: Instance, otherwise?: (name: string, value: number) => void): void {
  const messages = instance.inlets?.[0]?.messages ?? {};
  for (const [name, values] of given.flags) {
    if (Object.hasOwn(messages, name)) messages[name](values.length > 0 ? values : FLAG_ALONE);
    else otherwise?.(name, floatOf(values[0], 1));
  }
}

function startSignal<Made extends Instance>(
  box: SignalBox,
  object: Declared & { create?(box: SignalBox, given: Given): Made },
): Made | Instance {
  const set = (name: string, value: number) => box.parameter(name).set(value);
  const given = givenTo(box, object, set);
  const instance = object.create?.(box, given) ?? {};
  applyFlags(given, instance, set);
  return instance;
}

/** Lets a `$param` among the arguments go on steering its inlet, wherever the flags have moved it. */
const inletFinder =
  ({ flags = {}, args: declared = [], inlets }: Declared) =>
  (index: number, args: Atoms): number | undefined => {
    const before = readFlags(args.slice(0, index), flags).rest.length;
    const isPlain = readFlags(args.slice(0, index + 1), flags).rest.length > before;
    const name = declared[before];
    const inlet = isPlain && typeof name === 'string' ? Object.keys(portsOf(inlets, args)).indexOf(name) : -1;
    return inlet >= 0 ? inlet : undefined;
  };

const wrapped = (object: Declared) => ({
  ...object,
  args: listedArguments(object),
  ...(object.flags && { inletOfArgument: inletFinder(object) }),
  create: (box: SignalBox) => startSignal(box, object),
});

export interface FlaggedSignal<Inlet extends string, Setting extends string, Variant> extends Omit<
  SignalObject<Inlet, Setting, Variant>,
  'create'
> {
  readonly flags?: Flags;
  create?(box: SignalBox, given: Given): SignalInstance<NoInfer<Inlet>>;
}

export const signalObject = <Inlet extends string, Setting extends string = never, Variant = undefined>(
  object: FlaggedSignal<Inlet, Setting, Variant>,
): ObjectDeclaration => defineSignal(wrapped(object) as SignalObject);

interface FlaggedMultichannel<Inlet extends string, Setting extends string, Variant> extends Omit<
  MultichannelObject<Inlet, Setting, Variant>,
  'create'
> {
  readonly flags?: Flags;
  create?(box: SignalBox, given: Given): MultichannelInstance<NoInfer<Inlet>>;
}

export const multichannelObject = <Inlet extends string, Setting extends string = never, Variant = undefined>(
  object: FlaggedMultichannel<Inlet, Setting, Variant>,
): ObjectDeclaration => defineMultichannel(wrapped(object) as MultichannelObject);

interface FlaggedControl extends Omit<ControlObject, 'create'> {
  readonly flags?: Flags;
  create(box: Box, given: Given): Instance;
}

export const controlObject = (object: FlaggedControl): ObjectDeclaration =>
  defineControl({
    ...object,
    args: listedArguments(object),
    create(box) {
      const given = givenTo(box, object);
      const instance = object.create(box, given);
      applyFlags(given, instance);
      return instance;
    },
  });

export const numberArgument = (name: string, help: string): Argument => argument(name, 'float', help);
export const listArgument = (name: string, help: string): Argument => argument(name, 'rest', help);
