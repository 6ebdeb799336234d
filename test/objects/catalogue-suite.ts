// What must hold for every object there is.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { portsOf } from '../../runtime/authoring/index.ts';
import { propertyRuns } from '../support/properties.ts';
import { render } from '../support/render.ts';

const named = (list) => list.map((object) => [object.name, object]);

/** The tables and delay lines that a box's first argument may name. */
const SURROUNDINGS = `[table it 515]\n[loadbang] -> (; it sinesum 512 1 0.5)\n[adc~ 1] -> [delwrite~ it 100]`;
const INPUT = [Float32Array.from({ length: 4800 }, (_, i) => 0.4 * Math.sin(i / 9) + 0.3 * Math.sin(i * i))];

/** Arguments for objects that are silent without any. */
const ARGUMENTS = {
  ...Object.fromEntries(['wavetable~', 'wt2d~', 'bl.wavetable~'].map((name) => [`else/${name}`, 'it'])),
  ...Object.fromEntries(['oscbank~', 'resonbank~', 'resonbank2~'].map((name) => [`else/${name}`, '-partial 400 900'])),
  'else/envgen~': '5 1 5 0.5',
};
/** Inlets that pass the test's noise or its typical values as silence. The objects' own tests cover them. */
const SILENT =
  /^zexy\/(==|&&)~|^else\/(del\.out~|pitch\.shift~|noisegate~|schmitt~|above~|impulse~|smooth2?~|rand\.i~|(spread|xselect2|xgate2)(\.mc)?~ spread)/;

export function testObjects(objects) {
  describe('a constant signal at a dual inlet gives what the same float gives', () => {
    const cases = objects.flatMap((object) =>
      Object.entries(portsOf(object.inlets)).flatMap(([inlet, port]) =>
        port.kind === 'dual' && !SILENT.test(`${object.name} ${inlet}`) ? [[object.name, inlet, port, object]] : [],
      ),
    );

    test.each(cases)('[%s] %s', (name, inlet, port, object) => {
      const inlets = Object.entries(portsOf(object.inlets));
      const typical = ({ range, unit }, share) =>
        Math.fround(
          range
            ? range[0] + share * Math.min(range[1] - range[0], 3000)
            : (unit === 'Hz' ? 1500 : unit === 'ms' ? 10 : 1) * share,
        );
      const first = ` ${ARGUMENTS[name] ?? (object.args?.[0]?.type === 'symbol' ? 'it' : '')}`;
      const others = inlets.filter(([other, { kind }]) => other !== inlet && kind === 'dual');
      const settings = others.map(([other, its], i) => `@${other} ${typical(its, 0.5 + i / 20)}`).join(' ');
      const outlets = Object.values(portsOf(object.outlets)).flatMap(({ kind }, index) =>
        kind === 'signal' ? index : [],
      );
      const hearing = [
        ...inlets.flatMap(([other, { kind }]) => (kind === 'signal' ? `[adc~ 1] -> box.${other}` : [])),
        ...outlets.map((index) => `box.${index} -> [dac~ ${index + 1}]`),
      ];
      const heard = (value, cord) => {
        const text = [SURROUNDINGS, `box = [${name}${first} ${settings} @${inlet} ${value}]`, ...hearing, cord].join(
          '\n',
        );
        return render(text, { input: INPUT }).channels.flatMap((samples) => [...samples]);
      };
      const value = typical(port, 0.375);
      const [withFloat, withSignal] = [
        heard(value, ''),
        heard(value, `[sig~ ${value}] -> [lrshift~ 0] -> box.${inlet}`),
      ];
      const loudest = Math.max(...withFloat.map(Math.abs));
      expect(loudest).toBeGreaterThan(0);
      expect(Math.max(...withFloat.map((x, i) => Math.abs(x - withSignal[i])))).toBeLessThanOrEqual(1e-5 * loudest);
    });
  });

  describe('no message or argument makes an object throw', () => {
    const numbers = fc.constantFrom(0, 1, 2, 3, -1, 0.5, 64, 1000, 1e-30, 1e9, -1e9, 3e38, -3e38);
    const words = fc.constantFrom(
      'it',
      'x',
      'f',
      's',
      'p',
      '-s',
      '-n',
      '-k',
      'constructor',
      '__proto__',
      '%s%n',
      '\\;',
      '""',
      'float',
    );
    const atoms = fc.array(fc.oneof(numbers, words), { maxLength: 5 }).map((list) => list.join(' '));
    const limits = { messages: 100_000, memory: 32, atoms: 100_000, boxes: 2000, block: 4096 };

    test.each(named(objects))('[%s]', (name, object) => {
      const own = Object.keys(object.messages ?? {}).flatMap((form) => /^[a-z]\w*/.exec(form) ?? []);
      const selectors = fc.constantFrom('', '', 'bang', 'list', 'symbol', 'float', 'pointer', 'set', ...own);
      const messages = fc.array(fc.tuple(fc.nat(3), selectors, fc.oneof(atoms, fc.constant('$1'))), { maxLength: 8 });
      const property = fc.property(
        fc.oneof(atoms, fc.constant(''), fc.constant('it')),
        messages,
        fc.boolean(),
        (args, sent, isFed) => {
          const lines = [
            ...[SURROUNDINGS, '[text define it]', 'patch it {\n[inlet] -> [outlet]\n}', `box = [${name} ${args}]`],
            ...['box -> [dac~]', isFed ? '[noise~] -> [*~ 1e20] -> box' : ''],
            // A dollar brings infinity, or NaN.
            ...sent.map(
              ([inlet, selector, rest], i) =>
                `at ${i}ms: (3e38) -> [* 10] -> [* ${i % 2}] -> (${selector} ${rest}) -> box.${inlet}`,
            ),
          ];
          try {
            const { channels } = render(lines.join('\n'), { frames: 640, keepGoing: true, limits });
            expect(channels.every((samples) => samples.every(Number.isFinite))).toBe(true);
          } catch (error) {
            if (error.name !== 'PatchError') throw error;
          }
        },
      );
      fc.assert(property, propertyRuns(8));
    });
  });
}
