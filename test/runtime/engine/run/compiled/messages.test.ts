import { describe, expect, test, vi } from 'vitest';
import { control, declared, defineControl, flow } from '../../../../../runtime/authoring/index.ts';
import { expectSameCompiled, observe } from '../../../../support/compiled.ts';
import { load, pull } from '../../../../support/render.ts';

/** `n` counts up from −3, once a millisecond. */
const COUNTER = 'tick = [metro 1]\nn = [f -3]\n[loadbang] -> tick -> n\nn -> [+ 1] -> n.1\n[table t 8]\n[value a]';

describe('these are compiled, and give what their closures give', () => {
  test.each([
    '[* 0.37] -> [mod 3] -> [div 2] -> [% 5] -> [<< 2] -> [|| 0] -> [max 0.5] -> [/ 3] -> [wrap] -> [sqrt]',
    '[mtof] -> [pow 0.3] -> [log] -> [sin] -> [atan2 2] -> [clip 0 0.3] -> [change]',
    '[t b] -> [random 12] -> [i] -> [swap 2] -> [moses 9] -> [spigot 1]',
    '($1 2, 7 $1) -> [route 7] -> [t l] -> [pack 0 4] -> [unpack] -> [sel 2 3]',
    '(go $1) -> [route go] -> [send x]\n[receive x] -> (; y $1)\n[receive y] -> [hsl] -> [tgl] -> [nbx] -> [hradio]',
    '[t b] -> (3) -> [until] -> [bng] -> [value a]',
    '[expr t[$f1] = if($f1 > 2, 3, 0.5) / 2 + a] -> [tabread t] -> [tabread4 t]',
    '($1 0.7) -> [line 0 0.2] -> [t b] -> [delay 0.1]',
    '[t b] -> watch.read\nwatch = [timer]',
    '($1 2) -> [line~] -> shot\ntick -> shot\nshot = [snapshot~]',
    '($1 0.3, 0 0.2 0.5) -> [vline~] -> [*~ 0.1] -> shot\ntick -> shot\nshot = [snapshot~]',
    'tone.phase\ntone = [osc~ 90] -> shot\ntick -> shot\nshot = [snapshot~]',
    'both.1\ntick -> both\nboth = [list prepend] -> [list append a] -> [list split 1] -> [list trim] -> [list length]',
    '[osc~] -> shot\ntick -> shot\nshot = [snapshot~]',
  ])('%s', (chain) => {
    const { seen } = expectSameCompiled(`${COUNTER}\nn -> ${chain} -> [probe]`, { pieces: 3 });
    expect([seen.error, seen.lines.length > 0]).toEqual([undefined, true]);
    const { engine } = load(`${COUNTER}\nn -> ${chain}`, { compileMessagesAfter: 0 });
    pull(engine, 1024);
    const escape = vi.spyOn(engine.runner.messages.program, 'escape');
    const before = engine.context.budget.uncompiledMessages;
    pull(engine, 1024);
    expect([engine.context.budget.uncompiledMessages - before, escape.mock.calls.length]).toEqual([0, 0]);
  });
});

test('a sequenced patch computes a whole run of blocks, with its clocks, in one call', () => {
  const { engine } = load(`${COUNTER}\nn -> [mtof] -> [osc~] -> [dac~]`, { compileMessagesAfter: 0 });
  pull(engine, 4096);
  const play = vi.spyOn(engine.runner.messages.program, 'play');
  pull(engine, 4096);
  expect(play.mock.calls).toEqual([[64]]);
});

describe('an edit takes effect in the middle of a compiled message', () => {
  const edited = (edit, rest) =>
    `${COUNTER}\nboth = [t f f]\nn -> both\nboth.1 -> [sel 15] -> ${edit}\nboth.0 -> ${rest}`;
  test.each([
    ['a new listener', edited('(; pd-inner obj 0 0 r x, obj 0 0 print, connect 0 0 1 0)\n[pd inner]', '[send x]')],
    ['another name', edited('(symbol y) -> to.1\n[r y] -> [probe]', 'to\nto = [send]')],
    ['another text', edited('(set 4 5) -> text', 'text\ntext = (1) -> [probe]')],
    ['a longer table', edited('(; t resize 5000, const 2)', '[tabread t] -> [probe]')],
    ['a lost table', edited('(; t rename u)', '[tabread t] -> [probe]')],
    ["a control's name", `${COUNTER}\nknob = [hsl]\nn -> knob -> [sel 15] -> (send y) -> knob\n[r y] -> [probe]`],
  ])('%s', (_, text) => {
    const { seen, share } = expectSameCompiled(text);
    expect([seen.error, seen.lines.length > 0, share > 0.3]).toEqual([undefined, true, true]);
  });
});

test.each([
  ['[until] -> [f] -> [+ 1]', /does not end/],
  ['again\nagain = [f] -> [+ 1] -> again', /stack overflow/],
  ['again\nagain = [delay 0] -> [t b] -> again', /does not end/],
])('a compiled runaway ends at the same box: %s', (loop, message) => {
  const { seen, compilations } = expectSameCompiled(`${COUNTER}\nn -> [sel 15] -> ${loop}`, {
    limits: { messages: 200_001 },
  });
  expect([seen.error, compilations]).toEqual([expect.stringMatching(message), 1]);
});

test('a compiled loop can still be stopped from outside', () => {
  const { engine } = load(`${COUNTER}\nn -> [sel 15] -> [until] -> [f]`, { compileMessagesAfter: 0 });
  let polls = 0;
  engine.onPoll = () => {
    if (++polls === 5) throw new Error('stopped');
  };
  expect(() => pull(engine, 4096)).toThrow('stopped');
});

test('a handler that breaks the rules with plain arithmetic is left to its closure', () => {
  const careless = defineControl({
    ...{ name: 'careless', help: '', example: '', inlets: { in: control('') }, outlets: { out: control('') } },
    create: ({ outlets: [out] }) => ({ inlets: [declared({ float: (x) => out.float(flow.add(x, x * 2)) })] }),
  });
  const { seen } = expectSameCompiled(`${COUNTER}\nn -> [careless] -> [print]`, { objects: [careless], pieces: 1 });
  expect(seen.lines.slice(0, 3)).toEqual(['print: -9', 'print: -6', 'print: -3']);
});

describe('by default, messages are compiled', () => {
  const busy = `${COUNTER}\nn -> (300) -> [until] -> [f] -> [+ 1] -> [* 2]`;

  test('only once they have proved busy', () => {
    expect(observe(busy, { pieces: 2 }).compilations).toBe(0);
    expect(observe(`[loadbang] -> (100000) -> [until] -> [f]\n${COUNTER}`).compilations).toBe(0);
    expect(observe(busy, { pieces: 30 }).compilations).toBe(1);
  });

  test('early if the render is known to be long, and not at all if too little of it is left', () => {
    expect(observe(busy, { pieces: 3, expectedSeconds: 60 }).compilations).toBe(1);
    expect(observe(busy, { pieces: 12, expectedSeconds: 0.12 }).compilations).toBe(0);
  });

  test('not in a patch so wide that its render cannot earn them back', () => {
    const wide = 'patch v {\n[loadbang] -> [metro 5] -> [f] -> [+ 1] -> [* 2] -> [f]\n}\n[clone v 400]';
    expect(observe(wide, { pieces: 6, expectedSeconds: 1 }).compilations).toBe(0);
    expect(observe(wide, { pieces: 6, expectedSeconds: 10 }).compilations).toBe(1);
  });

  test('ever more seldom in a patch that keeps changing', () => {
    const changing = `${COUNTER}\n[pd inner]\nn -> (; pd-inner clear, obj 0 0 f)`;
    const { engine } = load(changing, { compileMessagesAfter: 10 });
    const compile = vi.spyOn(engine.runner.messages, 'compile');
    for (let i = 0; i < 100; i++) pull(engine, 128);
    expect(compile.mock.calls.length).toBeLessThan(7);
  });
});
