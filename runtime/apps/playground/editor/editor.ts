import { acceptCompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { type Diagnostic as Mark, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { EditorState, type Extension, StateEffect, StateField } from '@codemirror/state';
import * as cm from '@codemirror/view';
import type { Diagnostic } from '../../../../parser/diagnostic.ts';
import { fixOf, termAt } from '../../../tools/editing/problems.ts';
import { element } from '../page/dom.ts';
import { helpLine } from './help.ts';
import { objectAt, patchLanguage } from './language.ts';
import type { Reference } from '../../../tools/editing/suggestions.ts';

const { Decoration, EditorView } = cm;

const KEYS = 'Ctrl+Enter plays. Ctrl+Space completes. F1 explains a box.';

/** A problem's words, under its line. */
class Note extends cm.WidgetType {
  constructor(private readonly mark: Mark) {
    super();
  }

  override eq({ mark }: Note): boolean {
    return mark.message === this.mark.message;
  }

  toDOM(): HTMLElement {
    return element('div', { className: `note ${this.mark.severity}` }, this.mark.message);
  }
}

const setNotes = StateEffect.define<cm.DecorationSet>();
const notes = StateField.define<cm.DecorationSet>({
  create: () => Decoration.none,
  update: (held, { effects, changes }) => effects.find((effect) => effect.is(setNotes))?.value ?? held.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export interface EditorListener {
  onEdit(text: string): void;
  onLine(line: number): void;
}

export class Editor {
  private readonly view: cm.EditorView;
  private readonly extensions: Extension;

  constructor(
    parent: HTMLElement,
    private readonly hint: HTMLElement,
    private readonly reference: Reference,
    listener: EditorListener,
  ) {
    // Tab is taken only while a completion is offered, so the keyboard can always leave.
    const keys = [{ key: 'Tab', run: acceptCompletion }, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap];
    this.extensions = [
      [cm.lineNumbers(), cm.highlightActiveLine(), cm.highlightActiveLineGutter(), cm.highlightSpecialChars()],
      [history(), closeBrackets(), bracketMatching(), notes, EditorView.lineWrapping],
      patchLanguage(reference),
      cm.keymap.of([...keys, ...lintKeymap]),
      cm.tooltips({ parent: document.body }),
      EditorView.darkTheme.of(true),
      EditorView.contentAttributes.of({ 'aria-label': 'Patch text' }),
      EditorView.updateListener.of(({ state, docChanged, selectionSet }) => {
        if (docChanged) listener.onEdit(state.doc.toString());
        if (!docChanged && !selectionSet) return;
        listener.onLine(state.doc.lineAt(state.selection.main.head).number);
        this.showHint();
      }),
    ];
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, with nothing to undo. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.scrollDOM.scrollTop = 0;
    this.showHint();
  }

  /** As one edit, which can be undone. */
  replace(text: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, annotations: isolateHistory.of('full') });
  }

  goTo(line: number, column: number): void {
    const anchor = this.offsetOf(line, column);
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    this.view.focus();
  }

  showProblems(diagnostics: readonly Diagnostic[]): void {
    const { state } = this.view;
    const { text } = this;
    const marks = diagnostics.flatMap((diagnostic): Mark[] => {
      const { at, severity, message, hint } = diagnostic;
      if (!at) return [];
      const start = this.offsetOf(at.line, at.column);
      const fix = fixOf(diagnostic, text, start);
      const apply = (view: cm.EditorView, from: number) => {
        // The mark may have moved since the check, and the misspelt word with it.
        const shift = from - start;
        if (fix) view.dispatch({ changes: { from: fix.from + shift, to: fix.to + shift, insert: fix.text } });
      };
      const actions = fix && [{ name: `Change to ${fix.text}`, apply }];
      return [{ ...termAt(text, start), severity, message: hint ? `${message}. ${hint}` : message, actions }];
    });
    const widgets = marks.map((mark) =>
      Decoration.widget({ widget: new Note(mark), block: true, side: 1 }).range(state.doc.lineAt(mark.from).to),
    );
    this.view.dispatch(setDiagnostics(state, marks), { effects: setNotes.of(Decoration.set(widgets, true)) });
  }

  private offsetOf(line: number, column: number): number {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    return Math.min(to, from + column - 1);
  }

  private showHint(): void {
    const { state } = this.view;
    const at = state.selection.main.head;
    const found = objectAt(state, at, -1, this.reference) ?? objectAt(state, at, 1, this.reference);
    this.hint.replaceChildren(...(found ? helpLine(found.object) : [KEYS]));
  }
}
