import { isNumeral } from '../../../parser/words.ts';

const MOST_SECONDS = 1e9;

const SECONDS_IN = new Map([
  ['ms', 0.001],
  ['s', 1],
  ['sec', 1],
  ['m', 60],
  ['min', 60],
  ['h', 3600],
]);

/** `1:30` or `1:02:03.5` */
function clockTime(text: string): number {
  const [, hours = '0', minutes, rest] = /^(?:(\d+):(?=[0-5]\d:))?(\d+):([0-5]\d(?:\.\d+)?)$/.exec(text) ?? [];
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(rest);
}

/** `90m`, or several amounts in falling units, such as `1h 30m`. The last unit may be left out: `1m30`. */
function amountsOfTime(text: string): number {
  const parts = text.toLowerCase().split(/\s*(ms|sec|s|min|m|h)\s*/);
  let [total, unit] = [0, Infinity];
  for (let at = 0; at < parts.length && (at === 0 || parts[at] !== '' || at + 1 < parts.length); at += 2) {
    const next = SECONDS_IN.get(parts[at + 1]) ?? (at === 0 ? 1 : unit >= 60 ? unit / 60 : NaN);
    if (!isNumeral(parts[at]) || Number(parts[at]) < 0 || !(next < unit)) return NaN;
    unit = next;
    total += Number(parts[at]) * unit;
  }
  return total;
}

/** The seconds in `10`, `250ms`, `1m30s` or `1:30`. Undefined for any other text. */
export function parseTime(text: string): number | undefined {
  const value = (text.includes(':') ? clockTime : amountsOfTime)(text);
  return value >= 0 && value <= MOST_SECONDS ? value : undefined;
}
