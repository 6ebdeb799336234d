/** Objects that hold one value. */
import {
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  type Methods,
  symbolOf,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { argument, channelNamed, storing, subscription } from '../../shared/messages.ts';
import { variableNamed } from './variables.ts';

const { abs, add, lt, select, trunc } = flow;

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
    return { inlets: [declared({ bang: fire, float: fire, list: fire, anything: fire })] };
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
    const stored = flow.stored(floatOf(box.args[0]));
    function float(value: Value): void {
      stored.set(value);
      out.float(value);
    }
    const hot: Methods = {
      bang: declared(() => out.float(stored.get())),
      float: declared(float),
      symbol(text) {
        const value = /^\s*0x[\da-f]/i.test(text) ? parseInt(text, 16) : parseFloat(text);
        if (Number.isNaN(value)) box.warn(`"${text}" is not a number`);
        else float(Math.fround(value));
      },
      messages: { send: ([name]) => channelNamed(box, name)?.float(stored.value) },
    };
    return { inlets: [hot, storing(stored)] };
  },
});

/** As C's cast to a 64-bit integer on x86. Adding 0 turns −0 into 0. */
const whole = (value: Value): Value => select(lt(abs(value), 2 ** 63), add(trunc(value), 0), -(2 ** 63));

const int = defineControl({
  name: 'int',
  aliases: ['i'],
  help: 'Stores a number and drops its fraction.',
  example: '[loadbang] -> (2.7) -> [int] -> [print]',
  ...numberPorts,
  create(box) {
    const [out] = box.outlets;
    const stored = flow.stored(floatOf(box.args[0]));
    const hot = declared({
      bang: () => out.float(whole(stored.get())),
      float(value) {
        stored.set(value);
        out.float(whole(value));
      },
      messages: { send: ([name]) => channelNamed(box, name)?.float(whole(stored.get())) },
    });
    return { inlets: [hot, storing(stored)] };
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
    const stored = flow.fixed(symbolOf(args[0]));
    function send(value: string): void {
      stored.set(value);
      out.symbol(value);
    }
    const hot = declared({ bang: () => send(stored.get()), symbol: send, anything: send });
    return { inlets: [hot, declared({ symbol: (value) => stored.set(value) })] };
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
    const shared = flow.fixed(variableNamed(box, symbolOf(box.args[0])));
    const float = (value: Value) => shared.get().set(value);
    const listenTo = subscription(box, declared({ float }));
    const rename = (name: string) => {
      shared.set(variableNamed(box, name));
      shared.get().exists.set(true);
      listenTo(name);
    };
    rename(symbolOf(box.args[0]));
    const hot = declared({
      bang: () => box.outlets[0].float(shared.get().get()),
      float,
      messages: { send: ([name]) => channelNamed(box, name)?.float(shared.get().get()) },
    });
    return { inlets: [hot, { symbol: rename }] };
  },
});

export const storage = [loadbang, bang, float, int, symbol, value];
