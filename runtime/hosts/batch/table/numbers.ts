/** Numbers as spreadsheets write them, in any country. */

/** A fault in one cell, in words for the user. */
export class CellFault extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

const PLAIN = /^-?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?$/i;
/** 1,250 is one and a quarter in Germany, and a thousand times that in England. */
const TWO_READINGS = /^-?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^(-?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;

const withPlainSign = (text: string) => text.replace(/^[\u2212\u2013]/, '-').replace(/^\+/, '');

/** The decimal mark that a text proves its table to use, if it proves one. */
function markShownBy(cell: string): string | undefined {
  const text = withPlainSign(cell);
  if (TWO_READINGS.test(text)) return undefined;
  if (!PLAIN.test(text) && !GROUPED.exec(text)?.[3]) return undefined;
  return /([.,])[^.,]*$/.exec(text)?.[1];
}

/** Reads the numbers of one table. One with two readings is settled by how the others are written. */
export class NumberReader {
  private readonly marks: ReadonlySet<string | undefined>;

  /** `expectsPoints` if nothing about the file suggests decimal commas. */
  constructor(
    texts: readonly string[],
    private readonly expectsPoints: boolean,
  ) {
    this.marks = new Set(texts.map(markShownBy));
  }

  /** Undefined if the text is no number. `fits` says whether the column could take a value. */
  read(cell: string, fits: (value: number) => boolean = () => true): number | undefined {
    const text = withPlainSign(cell);
    if (TWO_READINGS.test(text)) this.checkIsFraction(text, fits);
    if (PLAIN.test(text)) return Number(text.replace(',', '.'));
    const [, whole, , fraction = '0'] = GROUPED.exec(text) ?? [];
    return whole === undefined ? undefined : Number(`${whole.replace(/[^\d-]/g, '')}.${fraction}`);
  }

  private checkIsFraction(text: string, fits: (value: number) => boolean): void {
    const [mark, other] = text.includes('.') ? ['.', ','] : [',', '.'];
    const whole = text.replace(mark, '');
    const isLikely = this.marks.has(mark) || (mark === '.' && (this.expectsPoints || !fits(Number(whole))));
    if (isLikely && !this.marks.has(other)) return;
    const kind = mark === '.' ? 'point' : 'comma';
    throw new CellFault(
      `${text} is ambiguous: its ${kind} could mark decimals or thousands`,
      `Write ${whole}, or ${text}0 for the fraction.`,
    );
  }
}
