/** Text files, as objects read and write them. Faults are warnings. */
import { type Box, decodeText, encodeText, type Word, wordsOf } from '../../../runtime/authoring/index.ts';
import { attempt } from '../../shared/messages.ts';
import { spendOnReading, spendOnWriting } from '../files/costs.ts';
import { inputPath, outputPath } from '../files/sound-files.ts';

export function readBytes(box: Box, name: string): Uint8Array | undefined {
  const bytes = attempt(box, () => {
    const found = box.environment.readFile(inputPath(box, name));
    if (!found) throw new Error(`there is no file "${name}"`);
    return found;
  });
  spendOnReading(box, bytes?.length);
  return bytes;
}

export function writeBytes(box: Box, name: string, bytes: Uint8Array): boolean {
  spendOnWriting(box, bytes.length);
  const write = () => {
    box.environment.writeFile(outputPath(box, name), bytes);
    return true;
  };
  return attempt(box, write) ?? false;
}

/** With `byLines`, the end of a line counts as a semicolon. */
export function readWords(box: Box, name: string, byLines = false): Word[] | undefined {
  const bytes = readBytes(box, name);
  if (!bytes) return undefined;
  box.checkAtomCount(bytes.length / 8);
  const text = decodeText(bytes);
  const words = wordsOf(byLines ? text.replace(/\r\n?|\n/g, ';') : text);
  box.checkAtomCount(words.length);
  return words.map((word) => (typeof word === 'number' ? Math.fround(word) : word));
}

export const writeText = (box: Box, name: string, text: string): boolean => writeBytes(box, name, encodeText(text));
