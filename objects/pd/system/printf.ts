/** C's `printf`, for one conversion. */
import { formatNumber, portable } from '../../../runtime/authoring/index.ts';
import { clamp, toInt } from '../../shared/messages.ts';
import { symbolOfBytes } from '../data/symbol-bytes.ts';
import { roundToEven } from '../expr/special-functions.ts';

const CONVERSION = /%(?:%|([-+ #0]*)(\d*)(?:\.(\d*))?([hlL]*)([cdiouxXaAeEfFgGsp]))/g;
const REAL_TYPES = 'aefg';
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

/** `1.8p+3`: a value's binary digits in fours, and its power of two. */
function formatHexadecimal(value: number, precision: number | undefined, keepsPoint: boolean): string {
  let [scaled, power] = [value, 0];
  for (; scaled >= 2; scaled /= 2) power++;
  for (; scaled > 0 && scaled < 1; scaled *= 2) power--;
  const places = Math.min(precision ?? 13, 13);
  const digits = roundToEven(portable.ldexp(scaled, 4 * places))
    .toString(16)
    .padStart(places + 1, '0');
  const fraction =
    precision === undefined ? digits.slice(1).replace(/0+$/, '') : digits.slice(1).padEnd(precision, '0');
  return `${digits[0]}${fraction || keepsPoint ? '.' : ''}${fraction}p${power < 0 ? '' : '+'}${power}`;
}

const BITS_BY_LENGTH: Readonly<Record<string, number>> = { hh: 8, h: 16, l: 64, ll: 64 };

/** The integer that a conversion prints. A value out of range wraps round, unless `saturates`. */
function integerFor(value: number, isSigned: boolean, length: string, saturates: boolean): bigint {
  const bits = BITS_BY_LENGTH[length] ?? 32;
  const wrap = isSigned ? BigInt.asIntN.bind(BigInt) : BigInt.asUintN.bind(BigInt);
  if (!saturates) return wrap(Math.min(bits, 32), BigInt(toInt(value)));
  const above = 1n << BigInt(Math.max(bits, 32) - Number(isSigned));
  const whole = BigInt(Math.trunc(clamp(value || 0, isSigned ? -Number(above) : 0, Number(above))));
  return wrap(bits, whole < above ? whole : above - 1n);
}

interface Conversion {
  readonly type: string;
  readonly flags: string;
  readonly precision: number | undefined;
  readonly length: string;
}

/** A number as what goes before any zeros that pad it, and what goes after them. */
function formatNumeric(value: number, conversion: Conversion, saturates: boolean): [string, string] {
  const { type, flags, precision, length } = conversion;
  const sign = (isNegative: boolean) => (isNegative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '');
  const isAlternate = flags.includes('#');
  if (REAL_TYPES.includes(type)) {
    const [head, size] = [sign(value < 0 || Object.is(value, -0)), Math.abs(value)];
    if (type === 'a' && Number.isFinite(size)) return [`${head}0x`, formatHexadecimal(size, precision, isAlternate)];
    return [head, formatReal(size, type, precision ?? 6, isAlternate)];
  }
  const isSigned = type === 'd' || type === 'i';
  const whole = integerFor(value, isSigned, length, saturates);
  const digitsOf = (number: bigint, radix: number) =>
    (number === 0n ? '' : number.toString(radix)).padStart(precision ?? 1, '0');
  if (isSigned) return [sign(whole < 0), digitsOf(whole < 0 ? -whole : whole, 10)];
  const digits = digitsOf(whole, type === 'o' ? 8 : type === 'u' ? 10 : 16);
  const isMarked = whole !== 0n && (isAlternate || type === 'p');
  return [!isMarked || type === 'u' ? '' : type === 'o' ? '0' : '0x', digits];
}

/** The letters of a format's conversions. */
export const conversionsOf = (format: string): string[] =>
  [...format.matchAll(CONVERSION)].flatMap((match) => match[5] ?? []);

/** A symbol counts as 0 where a number is wanted. With `saturates`, integers stop at the ends of their range. */
export function printf(format: string, value: number | string, saturates = false): string {
  const convert = (
    whole: string,
    flags: string,
    digits: string,
    places: string | undefined,
    length: string,
    letter: string,
  ) => {
    if (whole === '%%') return '%';
    const width = Math.min(LONGEST, Number(digits));
    const precision = places === undefined ? undefined : Math.min(LONGEST, Number(places));
    const pad = (text: string) => (flags.includes('-') ? text.padEnd(width) : text.padStart(width));
    const number = typeof value === 'number' ? value : 0;
    if (letter === 's') return pad((typeof value === 'number' ? formatNumber(value) : value).slice(0, precision));
    if (letter === 'c') return pad(symbolOfBytes([toInt(number)]) || '\0');
    const type = letter.toLowerCase();
    const [head, body] = formatNumeric(number, { type, flags, precision, length }, saturates);
    const padsWithZeros =
      flags.includes('0') && !flags.includes('-') && (precision === undefined || REAL_TYPES.includes(type));
    const text = pad(head + (padsWithZeros ? body.padStart(width - head.length, '0') : body));
    return type === letter ? text : text.toUpperCase();
  };
  return format.replace(CONVERSION, convert).split('\0')[0].slice(0, LONGEST);
}
