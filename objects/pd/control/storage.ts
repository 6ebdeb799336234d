/** Objects that hold one value. */
import { control, defineControl, floatOf, type Methods, symbolOf } from '../../../runtime/authoring/index.ts';
import { argument, channelNamed, subscription } from '../../shared/messages.ts';
import { type Variable, variableNamed } from './variables.ts';

const SEND = { 'send NAME': 'Sends the value to the receivers of that name.' };

const loadbang = defineControl({
  name: 'loadbang',
  help: 'Bangs once the patch is loaded.',
  example: '[loadbang] -> [print loaded]',
  inlets: {},
  outlets: { out: control('A bang.') },
  create: ({ outlets: [out] }) => ({ loadbang: () => out.bang() }),
});

const bang = defineControl({
  name: 'bang',
  aliases: ['b'],
  help: 'Turns any message into a bang.',
  example: '[loadbang] -> (1 2 3) -> [bang] -> [print]',
  args: [argument('ignored', 'rest', 'Has no effect.')],
  inlets: { in: control('Anything.') },
  outlets: { out: control('A bang.') },
  create({ outlets: [out] }) {
    const fire = () => out.bang();
    return { inlets: [{ bang: fire, float: fire, list: fire, anything: fire }] };
  },
});

const numberPorts = {
  args: ['value'],
  inlets: { in: control('A float is stored and sent; a bang sends.'), value: control('Stores a float.') },
  outlets: { out: control('The value.') },
  messages: SEND,
};

const float = defineControl({
  name: 'float',
  aliases: ['f'],
  help: 'Stores a number.',
  example: '[loadbang] -> [float 440] -> [print]',
  ...numberPorts,
  create(box) {
    const [out] = box.outlets;
    let stored = floatOf(box.args[0]);
    const hot: Methods = {
      bang: () => out.float(stored),
      float: (value) => out.float((stored = value)),
      symbol(text) {
        const value = /^\s*0x[\da-f]/i.test(text) ? parseInt(text, 16) : parseFloat(text);
        if (Number.isNaN(value)) box.warn(`"${text}" is not a number`);
        else out.float((stored = Math.fround(value)));
      },
      messages: { send: ([name]) => channelNamed(box, name)?.float(stored) },
    };
    return { inlets: [hot, { float: (value) => void (stored = value) }] };
  },
});

const int = defineControl({
  name: 'int',
  aliases: ['i'],
  help: 'Stores a number and drops its fraction.',
  example: '[loadbang] -> (2.7) -> [int] -> [print]',
  ...numberPorts,
  create(box) {
    const [out] = box.outlets;
    let stored = floatOf(box.args[0]);
    // Adding 0 turns −0 into 0.
    const whole = () => (Math.abs(stored) < 0x8000000000000000 ? Math.trunc(stored) + 0 : -0x8000000000000000);
    const hot: Methods = {
      bang: () => out.float(whole()),
      float(value) {
        stored = value;
        out.float(whole());
      },
      messages: { send: ([name]) => channelNamed(box, name)?.float(whole()) },
    };
    return { inlets: [hot, { float: (value) => void (stored = value) }] };
  },
});

const symbol = defineControl({
  name: 'symbol',
  help: 'Stores a symbol.',
  example: '[loadbang] -> [symbol rain] -> [print]',
  args: [argument('value', 'rest', 'The first symbol.')],
  inletOfArgument: (index) => (index === 0 ? 1 : undefined),
  inlets: {
    in: control('A symbol or a selector is stored and sent; a bang sends.'),
    value: control('Stores a symbol.'),
  },
  outlets: { out: control('The symbol.') },
  create({ args, outlets: [out] }) {
    let stored = symbolOf(args[0]);
    const send = (value: string) => out.symbol((stored = value));
    const hot: Methods = {
      bang: () => send(stored),
      symbol: send,

      anything: send,
    };
    return { inlets: [hot, { symbol: (value) => void (stored = value) }] };
  },
});

const value = defineControl({
  name: 'value',
  aliases: ['v'],
  help: 'Stores a number that all boxes with the same name share.',
  example: '[loadbang] -> (3) -> [value level]\nat 10ms: [value level] -> [print]',
  args: [argument('name', 'symbol', 'Without it, the right inlet sets the name.')],
  inlets: ([name]) => ({
    in: control('A float is stored; a bang sends it.'),
    ...(!name && { name: control('A symbol picks the name.') }),
  }),
  outlets: { out: control('The value.') },
  messages: SEND,
  create(box) {
    let shared: Variable;
    const float = (value: number) => shared.set(value);
    const listenTo = subscription(box, { float });
    const rename = (name: string) => {
      shared = variableNamed(box, name);
      shared.isDeclared = true;
      listenTo(name);
    };
    rename(symbolOf(box.args[0]));
    const hot: Methods = {
      bang: () => box.outlets[0].float(shared.value),
      float,
      messages: { send: ([name]) => channelNamed(box, name)?.float(shared.value) },
    };
    return { inlets: [hot, { symbol: rename }] };
  },
});

export const storage = [loadbang, bang, float, int, symbol, value];
