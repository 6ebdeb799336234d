import { isNumeral } from '../../../parser/words.ts';

const MOST_SECONDS = 1e9;
const AMOUNT = String.raw`(\d+\.?\d*(?:e[+-]?\d+)?|\.\d+)\s*`;
const WITH_UNITS = new RegExp(
  `^(?:${AMOUNT}h\\s*)?(?:${AMOUNT}m(?:in)?\\s*)?(?:${AMOUNT}s\\s*)?(?:${AMOUNT}ms)?$`,
  'i',
);
const CLOCK = /^(?:(\d+):(?=[0-5]\d:))?(\d+):([0-5]\d(?:\.\d+)?)$/;
const SECONDS_IN = [3600, 60, 1, 0.001];

/** The seconds in `10`, `250ms`, `1m30s`, `1:30` or `1:02:03`. Undefined for any other text. */
export function parseTime(text: string): number | undefined {
  const parts = isNumeral(text) ? [0, 0, text] : (CLOCK.exec(text) ?? WITH_UNITS.exec(text))?.slice(1);
  if (!parts || text === '') return undefined;
  const seconds = parts.reduce<number>((sum, part, index) => sum + Number(part ?? 0) * SECONDS_IN[index], 0);
  return seconds >= 0 && seconds <= MOST_SECONDS ? seconds : undefined;
}
