/** A plot's title, in any script. */
import { INK, text } from './chart.ts';

const MOST_LETTERS = 60;
const STYLE = { fill: INK.text, 'font-size': 22, 'font-weight': 600 };
const [LETTER_GAP, SPACE_WIDTH] = [2, 6];

/** All but what the packaged fonts have: Latin, modern Greek, Cyrillic and the usual punctuation. */
const OTHER = '[^\\0-\\u024f\\u0386-\\u03ce\\u0400-\\u052f\\u1e00-\\u1eff\\u2013\\u2014\\u2018-\\u201e\\u2026\\u20ac]';
const OTHER_RUN = new RegExp(`(${OTHER}+(?: +${OTHER}+)*)`, 'u');

function titleOf(name: string): string {
  const letters = [...name.normalize()];
  return letters.slice(0, MOST_LETTERS).join('') + (letters.length > MOST_LETTERS ? '…' : '');
}

/** The letters of the title that need other fonts than the packaged ones. */
export const otherLetters = (name: string): string[] =>
  [...new Set(titleOf(name).match(new RegExp(OTHER, 'gu')))].filter((letter) => !/[\p{C}\p{VS}]/u.test(letter));

/**
 * The rasteriser shapes a text by the rules of one script, which would leave Arabic after Latin unjoined. So each run
 * is a text of its own, placed by `inkOf`, which tells where a text's marks are.
 */
export function title(
  x: number,
  y: number,
  name: string,
  inkOf: (svg: string) => { x: number; width: number } | undefined,
) {
  const runs = titleOf(name).split(OTHER_RUN).filter(Boolean);
  if (runs.length === 1) return text(x, y, runs[0], STYLE);
  let left = x;
  const texts = runs.map((run) => {
    const ink = inkOf(text(x, y, run, STYLE)) ?? { x, width: 0 };
    const start = left + (run.startsWith(' ') ? SPACE_WIDTH : 0);
    left = start + ink.width + LETTER_GAP + (/\S $/.test(run) ? SPACE_WIDTH : 0);
    return text(start - (ink.x - x), y, run, STYLE);
  });
  return texts.join('');
}
