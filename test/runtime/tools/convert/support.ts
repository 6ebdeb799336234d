import { catalogue } from '../../../../objects/index.ts';
import { convert } from '../../../../runtime/tools/convert/index.ts';
import { memoryEnvironment } from '../../../support/render.ts';

/** Converts a patch in /patches. `files` of the result has the companions too, and suits `render`. */
export function converted(text, files = {}) {
  const [from, to] = text.startsWith('#N ') ? ['pd', 'patch'] : ['patch', 'pd'];
  const warnings = [];
  const result = convert({ file: `/patches/test.${from}`, content: text }, `/patches/test.${to}`, {
    catalogue,
    environment: memoryEnvironment(files),
    keepGoing: from === 'pd',
    onWarning: ({ at, message }) => warnings.push(`${at.line}: ${message}`),
  });
  const companions = [...result.companions].map(([path, content]) => [`/patches/${path}`, content]);
  return { text: result.text, files: { ...files, ...Object.fromEntries(companions) }, warnings };
}

/** Patches with only Pd's objects, each with something that Pd's format lacks. */
export const IN_PD_TERMS = {
  'params, changed by cues': `
    param pitch 220 20..2000
    param level 0.1
    [osc~ $pitch] -> [*~ $level] => [dac~]
    pitch -> [print pitch]
    at 16ms: (330) -> pitch
    at 32ms: (0.3) -> level
    at 40ms: pitch`,
  'params in messages': `
    param n 1
    param word hello
    say = (a $n $1, $word; far $n) -> [print say]
    [receive far] -> [print far]
    at 5ms: (7) -> say
    at 10ms: (2) -> n
    at 15ms: (8) -> say
    at 20ms: (symbol bye) -> word
    at 25ms: (9) -> say`,
  'attributes and named ports': `
    param cut 500
    filter = [bp~ @q 3] -> [lop~ @cutoff $cut] -> [*~ 0.5] => [dac~]
    [noise~ @seed 7] -> filter
    [loadbang] -> (900) -> filter.1
    at 16ms: (3000) -> cut`,
  'a signal in place of an argument': `
    level = [*~ 0.5] => [dac~]
    [osc~ 300] -> level
    [osc~ 20] -> level.1`,
  'definitions with params, inside and out': `
    param tuning 1
    patch voice {
      param gain 0.1
      shape = [inlet~]
      [sig~ $1] -> [*~ $tuning] -> [osc~] -> sum
      shape -> sum
      sum = [*~ $gain] -> [outlet~]
    }
    low = [voice 220]
    high = [voice 330 @gain 0.2]
    low, high, [clone -x voice 2 550 @gain 0.05] => [dac~]
    at 16ms: (0.3) -> low.gain
    at 32ms: (gain 0.02) -> high
    at 48ms: (1.5) -> tuning`,
  'ports in written order, and fan-out': `
    patch swap2 {
      a = [inlet]
      b = [inlet]
      b -> [+ 1] -> [+ 1] -> [outlet]
      a -> [outlet]
    }
    s = [swap2]
    [loadbang] -> (1) -> s.1, s, [print c]
    s.1 -> [print right]
    s -> [print left2], [print left1]`,
  'awkward words': `
    [loadbang] -> ("two words" \\; \\, "5" a\\\\b é) -> [print]`,
  'a subpatch, an array and a saved text': `
    pd (array $0-steps 3 float 1)
    saved (0 60 62 64)
    [text define -k $0-words]
    saved (set a b; c d;)
    look = [pd look] {
      [inlet] -> [tabread $0-steps], [text get $0-words] -> [outlet]
    }
    [loadbang] -> (1) -> look -> [print]`,
};
