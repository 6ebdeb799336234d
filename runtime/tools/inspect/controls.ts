/** Describes a patch's controls for a person who cannot see them. */
import { formatWord } from '../../../parser/words.ts';
import type { PlacedControl } from '../../engine/patch/controls.ts';
import type { LiveBox } from '../../engine/patch/live-box.ts';

/** A control as plain data. */
export interface ControlDescription {
  /** What `send` and `--set` know it by. It stays the same while the file does. */
  readonly id: string;
  readonly kind: string;
  /** Its own label or text; else its send or receive name, its name in a `.patch` file, or the comment beside it. */
  readonly label: string;
  readonly min?: number;
  readonly max?: number;
  /** What it shows. A list is given as text. */
  readonly value?: number | string;
  /** The first box that it feeds. */
  readonly feeds?: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** In Pd's pixels: a comment that starts this far right of a box, or this near above or below it, is about it. */
const [NEAR_ACROSS, NEAR_DOWN] = [180, 20];
const LONGEST_COMMENT = 8;

function commentBeside({ node: { x, y }, canvas }: LiveBox): string | undefined {
  if (x === undefined || y === undefined) return undefined;
  let [nearest, least]: [string | undefined, number] = [undefined, Infinity];
  for (const other of canvas.tree.boxes) {
    if (other.kind !== 'comment' || other.words.length > LONGEST_COMMENT) continue;
    const [across, down] = [(other.x ?? 0) - x, Math.abs((other.y ?? 0) - y)];
    const distance = Math.abs(across) + 4 * down;
    if (across < -NEAR_DOWN || across > NEAR_ACROSS || down > NEAR_DOWN || distance >= least) continue;
    [nearest, least] = [
      other.words
        .map(formatWord)
        .join(' ')
        .replace(/^<[-=]* */, ''),
      distance,
    ];
  }
  return nearest;
}

/** Single precision shows 0.1 as 0.10000000149. */
const tidy = (number: number) => Number(number.toPrecision(7));

export function describeControl(control: PlacedControl): ControlDescription {
  const { id, kind, box, range, value } = control;
  const name = (control.send || control.receive)?.replace(`${box.canvas.dollarZero}-`, '');
  const [only] = value ?? [];
  return {
    id,
    kind,
    label: control.label || name || box.node.chain || commentBeside(box) || '',
    min: range && tidy(Math.min(...range)),
    max: range && tidy(Math.max(...range)),
    value: typeof only === 'number' && value?.length === 1 ? tidy(only) : (value as (string | number)[])?.join(' '),
    feeds: box.canvas.cords.find(({ from }) => from === box)?.to.label,
    ...box.node.at,
  };
}

export const visibleControls = (controls: readonly PlacedControl[]): ControlDescription[] =>
  controls.filter(({ isVisible }) => isVisible).map(describeControl);
