import type { Diagnostic } from '../../../../parser/diagnostic.ts';
import type { Position } from '../../../../parser/tree.ts';
import { baseName } from '../../../authoring/paths.ts';
import { byId, element } from './dom.ts';

const MOST_LINES = 200;

/** The problems of the text as it stands, and below them what the running patch has said. */
export class Console {
  private readonly log = byId('log');
  private waiting: (string | Diagnostic)[] = [];

  /** `jumpTo` gives the action that shows a place, if that is in the editor. */
  constructor(private readonly jumpTo: (at: Position) => (() => void) | undefined) {}

  showProblems(diagnostics: readonly Diagnostic[]): void {
    byId('problems').replaceChildren(...diagnostics.slice(0, MOST_LINES).map((problem) => this.lineOf(problem)));
    if (diagnostics.length > 0) byId('lines').scrollTop = 0;
  }

  /** A patch can print thousands of lines a second, so they are shown once a frame. */
  add(entry: string | Diagnostic): void {
    if (this.waiting.push(entry) === 1) requestAnimationFrame(() => this.flush());
    if (this.waiting.length > 2 * MOST_LINES) this.waiting = this.waiting.slice(-MOST_LINES);
  }

  /** They were about an earlier version. */
  forgetFaults(): void {
    for (const line of this.log.querySelectorAll('.error, .warning')) line.remove();
  }

  clear(): void {
    this.waiting = [];
    this.log.replaceChildren();
    this.showProblems([]);
  }

  private flush(): void {
    const lines = byId('lines');
    const isAtEnd = lines.scrollTop + lines.clientHeight >= lines.scrollHeight - 4;
    this.log.append(...this.waiting.splice(0).map((entry) => this.lineOf(entry)));
    while (this.log.childElementCount > MOST_LINES) this.log.firstChild!.remove();
    if (isAtEnd && !byId('problems').querySelector('.error')) lines.scrollTop = lines.scrollHeight;
  }

  private lineOf(entry: string | Diagnostic): HTMLElement {
    if (typeof entry === 'string') return element('li', {}, entry);
    const { severity, message, at, hint } = entry;
    const onclick = at && this.jumpTo(at);
    const place = onclick
      ? element('button', { onclick }, `line ${at.line}`)
      : at && element('b', {}, `${baseName(at.file)}:${at.line}`);
    return element(
      'li',
      { className: severity },
      place,
      place && ' ',
      hint ? `${message}. ` : message,
      hint && element('i', {}, hint),
    );
  }
}
