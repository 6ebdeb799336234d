/** The values of `param`, `at` and `@order`. */
import { quoted, type Report } from '../report.ts';
import type { ObjectNode, ParamNode } from '../tree.ts';
import { atomOf, numberHint, withPlainMinus } from './box-text.ts';
import { NAME_PATTERN, positionIn, type Token } from './lexer.ts';

export const NAME = new RegExp(`^${NAME_PATTERN}$`);
const TIME = /^(\d+(?:\.\d*)?|\.\d+)(e[+-]?\d+)? *(ms|s|m|h)?$/i;
const MILLISECONDS = new Map([
  ['ms', 1],
  ['s', 1000],
  ['m', 60_000],
  ['h', 3_600_000],
]);

function hasDecimalComma(token: Token, report: Report): boolean {
  if (!/^[-−–]?\d+,\d/.test(token.text)) return false;
  report.error(positionIn(token), `${quoted(token.text)} has a comma in a number`, numberHint(token.text));
  return true;
}

export function millisecondsOf(time: Token, report: Report): number {
  if (hasDecimalComma(time, report)) return 0;
  const [, digits, exponent = '', unit = ''] = TIME.exec(time.text) ?? [];
  const amount = Number(digits + exponent);
  const milliseconds = amount === 0 ? 0 : amount * (MILLISECONDS.get(unit.toLowerCase()) ?? NaN);
  // 1.1 s must be 1100 ms, and not a hair more.
  if (Number.isFinite(milliseconds)) return Number(milliseconds.toPrecision(15));
  report.error(positionIn(time), `${quoted(time.text)} is not a time`, 'Write a number and a unit: 250ms, 2s or 1.5m');
  return 0;
}

export function paramOf(tokens: readonly Token[], report: Report): ParamNode {
  const [, name, value] = tokens;
  const bounds = tokens.at(3);
  if (!NAME.test(name.text)) {
    const hint = 'A name starts with a letter, and goes on with letters, digits, "_" and "-".';
    report.error(positionIn(name), `${quoted(name.text)} cannot be a name`, hint);
  }
  const initial = hasDecimalComma(value, report) ? 0 : atomOf(value.text);
  const param = { kind: 'param', name: name.text, initial, at: positionIn(name) } as const;
  if (!bounds) return param;
  const [min, max] = withPlainMinus(bounds.text.replace(/[[\]]/g, ''), true)
    .split(/\.\.|…/)
    .map(Number);
  if (min > max) report.error(positionIn(bounds), 'this range runs backwards', `Write ${max}..${min}`);
  else if (typeof initial === 'string') {
    report.error(positionIn(value), `a param with a range needs a number, not ${quoted(initial)}`);
  } else if ((initial < min || initial > max) && !value.text.includes(',')) {
    report.error(positionIn(value), `the default of ${quoted(name.text)} is outside its range, ${min}..${max}`);
  } else return { ...param, range: [min, max] };
  return param;
}

/** `[inlet @order 2]` counts as Pd counts an inlet drawn at that x. */
export function withOrder(box: ObjectNode, report: Report): ObjectNode {
  const order = box.attributes.find(({ name }) => name === 'order');
  if (!order) return box;
  const [x] = order.values;
  const attributes = box.attributes.filter((attribute) => attribute !== order);
  if (typeof x === 'number' && order.values.length === 1) return { ...box, attributes, x };
  report.error(order.at, '@order takes one number');
  return { ...box, attributes };
}
