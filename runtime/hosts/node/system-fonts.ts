/** Finds installed fonts that have certain letters. The rasteriser is WebAssembly, and cannot look for itself. */
import { readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { ByteReader, tagAt, viewOf } from '../../sound/formats/bytes.ts';
import { fileSource } from './sound/files.ts';

const MOST_CMAP_BYTES = 1 << 22;

function fontFolders(): string[] {
  const { XDG_DATA_HOME, XDG_DATA_DIRS, WINDIR = 'C:\\Windows', LOCALAPPDATA = homedir() } = process.env;
  if (process.platform === 'win32') return [join(WINDIR, 'Fonts'), join(LOCALAPPDATA, 'Microsoft/Windows/Fonts')];
  if (process.platform === 'darwin')
    return ['/System/Library/Fonts', '/Library/Fonts', join(homedir(), 'Library/Fonts')];
  const shared = (XDG_DATA_DIRS || '/usr/local/share:/usr/share').split(':');
  const own = XDG_DATA_HOME || join(homedir(), '.local/share');
  return [join(homedir(), '.fonts'), ...[own, ...shared].map((folder) => join(folder, 'fonts'))];
}

function fontsIn(folder: string): string[] {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    // The rasteriser draws only outlines, and Apple's last resort has a box for every letter.
    const usable = names.filter((name) => /\.(ttf|otf|ttc)$/i.test(name) && !/color.?emoji|lastresort/i.test(name));
    return usable.sort().map((name) => join(folder, name));
  } catch {
    return [];
  }
}

/** OpenType's table of which letters a font has. Of a collection, that of the first font. */
function readCmap(path: string): DataView {
  const reader = new ByteReader(fileSource(path));
  const bytesAt = (position: number, count: number) => (reader.seek(position), reader.take(count));
  try {
    const start = tagAt(bytesAt(0, 4), 0) === 'ttcf' ? viewOf(bytesAt(12, 4)).getUint32(0) : 0;
    const tables = bytesAt(start + 12, 16 * viewOf(bytesAt(start + 4, 2)).getUint16(0));
    let at = 0;
    while (at < tables.length && tagAt(tables, at) !== 'cmap') at += 16;
    return viewOf(
      bytesAt(viewOf(tables).getUint32(at + 8), Math.min(viewOf(tables).getUint32(at + 12), MOST_CMAP_BYTES)),
    );
  } finally {
    reader.source.close();
  }
}

/** Format 12 lists ranges. Format 4 has 16-bit ranges, which may point to a list of glyphs that has holes. */
function hasGlyph(cmap: DataView, table: number, code: number): boolean {
  if (cmap.getUint16(table) === 12) {
    for (let at = table + 16, left = cmap.getUint32(table + 12); left > 0; at += 12, left--) {
      if (code >= cmap.getUint32(at) && code <= cmap.getUint32(at + 4)) return true;
    }
  }
  if (cmap.getUint16(table) !== 4) return false;
  const listBytes = cmap.getUint16(table + 6);
  for (let end = table + 14; end < table + 14 + listBytes; end += 2) {
    const [start, pointer] = [cmap.getUint16(end + 2 + listBytes), end + 2 + 3 * listBytes];
    if (code < start || code > cmap.getUint16(end)) continue;
    return (
      cmap.getUint16(pointer) === 0 || cmap.getUint16(pointer + cmap.getUint16(pointer) + 2 * (code - start)) !== 0
    );
  }
  return false;
}

function lettersIn(path: string, letters: readonly string[]): string[] {
  try {
    const cmap = readCmap(path);
    const tables = Array.from({ length: cmap.getUint16(2) }, (_, index) => cmap.getUint32(8 + 8 * index));
    return letters.filter((letter) => tables.some((table) => hasGlyph(cmap, table, letter.codePointAt(0)!)));
  } catch {
    // A font that is damaged, or may not be read, has none.
    return [];
  }
}

/** Plain sans-serif faces go best with the rest of a title. */
const styleScore = (path: string): number =>
  Number(/sans|gothic|hei|ui/i.test(basename(path))) -
  Number(/italic|oblique|mono|condensed|light|thin|black/i.test(basename(path)));

/** Few fonts that between them have the letters, and the letters that no font has. */
export function systemFontsFor(letters: readonly string[]): { fonts: Uint8Array[]; missing: string[] } {
  const paths = letters.length === 0 ? [] : fontFolders().flatMap(fontsIn);
  const candidates = paths.map((path) => ({ path, has: lettersIn(path, letters) })).filter(({ has }) => has.length > 0);
  candidates.sort((a, b) => b.has.length - a.has.length || styleScore(b.path) - styleScore(a.path));
  const fonts: Uint8Array[] = [];
  let missing = [...letters];
  for (const { path, has } of candidates) {
    if (missing.some((letter) => has.includes(letter))) fonts.push(readFileSync(path));
    missing = missing.filter((letter) => !has.includes(letter));
  }
  return { fonts, missing };
}
