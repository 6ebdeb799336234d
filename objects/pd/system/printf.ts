/** C's `printf`, for one conversion. */
import { formatNumber } from '../../../runtime/authoring/index.ts';
import { toInt } from '../../shared/messages.ts';

const CONVERSION = /%(?:%|([-+ #0]*)(\d*)(?:\.(\d*))?[hl]?([cdiouxXeEfgGsp]))/g;
/** Pd's symbols end here. */
const LONGEST = 999;

/** The digits of value · 10^places, with an exact tie going to the even side. */
function scaledDigits(value: number, places: number): string {
  let [scaled, denominator] = [value, 1n];
  for (; !Number.isInteger(scaled); scaled *= 2) denominator *= 2n;
  const numerator = BigInt(scaled) * 10n ** BigInt(Math.max(0, places));
  denominator *= 10n ** BigInt(Math.max(0, -places));
  const [whole, twiceRest] = [numerator / denominator, (numerator % denominator) * 2n];
  return String(twiceRest > denominator || (twiceRest === denominator && whole % 2n === 1n) ? whole + 1n : whole);
}

function withPoint(digits: string, places: number, keepsPoint: boolean): string {
  const padded = digits.padStart(places + 1, '0');
  const cut = padded.length - places;
  return padded.slice(0, cut) + (places > 0 || keepsPoint ? '.' : '') + padded.slice(cut);
}

/** The decimal exponent, once the value is rounded to this many places after its first digit. */
const exponentOf = (value: number, places: number): number =>
  Number(value.toExponential(Math.min(100, places)).split('e')[1]);

function formatReal(value: number, type: string, precision: number, keepsPoint: boolean): string {
  if (!Number.isFinite(value)) return formatNumber(value);
  if (type === 'f') return withPoint(scaledDigits(value, precision), precision, keepsPoint);
  const places = type === 'g' ? Math.max(0, precision - 1) : precision;
  const exponent = exponentOf(value, places);
  const isPlain = type === 'g' && exponent >= -4 && exponent <= places;
  const body = withPoint(scaledDigits(value, places - exponent), isPlain ? places - exponent : places, keepsPoint);
  const trimmed = type === 'g' && !keepsPoint && body.includes('.') ? body.replace(/\.?0*$/, '') : body;
  return isPlain ? trimmed : `${trimmed}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

/** A number as what goes before any zeros that pad it, and what goes after them. */
function formatNumeric(value: number, type: string, flags: string, precision: number | undefined): [string, string] {
  const sign = (isNegative: boolean) => (isNegative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '');
  const isAlternate = flags.includes('#');
  if ('efg'.includes(type))
    return [sign(value < 0 || Object.is(value, -0)), formatReal(Math.abs(value), type, precision ?? 6, isAlternate)];
  const whole = toInt(value);
  const digitsOf = (number: number, radix: number) =>
    (number === 0 ? '' : number.toString(radix)).padStart(precision ?? 1, '0');
  if (type === 'd' || type === 'i') return [sign(whole < 0), digitsOf(Math.abs(whole), 10)];
  const digits = digitsOf(whole >>> 0, type === 'o' ? 8 : type === 'u' ? 10 : 16);
  const isMarked = whole !== 0 && (isAlternate || type === 'p');
  return [!isMarked || type === 'u' ? '' : type === 'o' ? '0' : '0x', digits];
}

/** The letters of a format's conversions. */
export const conversionsOf = (format: string): string[] =>
  [...format.matchAll(CONVERSION)].flatMap((match) => match[4] ?? []);

/** A symbol counts as 0 where a number is wanted. */
export function printf(format: string, value: number | string): string {
  const convert = (whole: string, flags: string, digits: string, places: string | undefined, letter: string) => {
    if (whole === '%%') return '%';
    const width = Math.min(LONGEST, Number(digits));
    const precision = places === undefined ? undefined : Math.min(LONGEST, Number(places));
    const pad = (text: string) => (flags.includes('-') ? text.padEnd(width) : text.padStart(width));
    const number = typeof value === 'number' ? value : 0;
    if (letter === 's') return pad((typeof value === 'number' ? formatNumber(value) : value).slice(0, precision));
    if (letter === 'c') return pad(String.fromCharCode(toInt(number) & 0xff));
    const type = letter.toLowerCase();
    const [head, body] = formatNumeric(number, type, flags, precision);
    const padsWithZeros =
      flags.includes('0') && !flags.includes('-') && (precision === undefined || 'efg'.includes(type));
    const text = pad(head + (padsWithZeros ? body.padStart(width - head.length, '0') : body));
    return type === letter ? text : text.toUpperCase();
  };
  return format.replace(CONVERSION, convert).split('\0')[0].slice(0, LONGEST);
}
