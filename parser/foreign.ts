const SAVE_AS_TEXT = 'Save it as plain text.';
const FROM_MAX = 'Only .patch and .pd files can be read. Rebuild it in Pd or in the patch language.';

const FOREIGN: readonly (readonly [start: RegExp, what: string, hint: string])[] = [
  [/^\s*\{\\rtf/, 'a rich text (RTF) file', `${SAVE_AS_TEXT} In TextEdit, use Format > Make Plain Text.`],
  [/^\s*(?:\{\s*"(?:patcher|boxes)"|max v2;|(?:<pre><code>\s*)?-+begin_max5_patcher)/, 'a Max patch', FROM_MAX],
  [/^\s*<(?:!doctype|html|\?xml)/i, 'a web page or XML', 'If you downloaded it, fetch the raw file instead.'],
  [
    /^(?:RIFF[^]{4}WAVE|RF64[^]{4}WAVE|FORM[^]{4}AIF|fLaC\0|OggS\0|ID3\p{Cc})/u,
    'a sound file',
    'Give it as the input.',
  ],
  [/^PK\p{Cc}{2}/u, 'a zip archive or an office document', SAVE_AS_TEXT],
  [/^%PDF-/, 'a PDF file', SAVE_AS_TEXT],
  [/\0/, 'a binary file', 'A patch is plain text, in a .patch or .pd file.'],
];

/** What a file is, if it is plainly no patch of ours. */
export function foreignFormat(text: string): { what: string; hint: string } | undefined {
  const start = text.slice(0, 512);
  const found = FOREIGN.find(([pattern]) => pattern.test(start));
  return found && { what: found[1], hint: found[2] };
}
