/** The patch language for CodeMirror. */
import { autocompletion, type CompletionSource } from '@codemirror/autocomplete';
import { EditorState, type Extension, StateField } from '@codemirror/state';
import { activateHover, Decoration, EditorView, hoverTooltip, keymap } from '@codemirror/view';
import { helpCard } from './help.ts';
import { type Outline, outlineOf, spanAround } from '../../../tools/editing/outline.ts';
import { type Reference, suggestionsAt } from '../../../tools/editing/suggestions.ts';

/** A longer text is edited plain, since its outline would hold up each key. */
const LONGEST_OUTLINED = 200_000;

const outlined = ({ doc }: EditorState) => outlineOf(doc.length > LONGEST_OUTLINED ? '' : doc.toString());

const outline = StateField.define<Outline>({
  create: outlined,
  update: (held, { docChanged, state }) => (docChanged ? outlined(state) : held),
});

const highlighting = EditorView.decorations.compute([outline], (state) => {
  const shown = state.field(outline).spans.filter(({ kind, text }) => text && kind !== 'newline');
  return Decoration.set(
    shown.map(({ kind, text, from, to }) => {
      const style = kind === 'class' && text.endsWith('~') ? 'signal' : kind;
      return Decoration.mark({ class: `t-${style}` }).range(from, to);
    }),
  );
});

export function objectAt(state: EditorState, at: number, side: -1 | 1, reference: Reference) {
  const span = spanAround(state.field(outline), at, side);
  const object = reference.get(span?.owner ?? '');
  return span && object && { span, object };
}

function completion(reference: Reference): CompletionSource {
  return ({ state, pos }) => {
    const found = suggestionsAt(state.field(outline), pos, reference);
    if (!found) return null;
    const options = found.options.map(({ object, ...option }) => ({
      ...option,
      info: object && (() => helpCard(object)),
    }));
    return { from: found.from, options };
  };
}

export function patchLanguage(reference: Reference): Extension {
  const hover = hoverTooltip(
    ({ state }, at, side) => {
      const found = objectAt(state, at, side, reference);
      return found
        ? { pos: found.span.from, end: found.span.to, create: () => ({ dom: helpCard(found.object) }) }
        : null;
    },
    { hideOnChange: true, hoverTime: 400 },
  );
  function showHelp(view: EditorView): boolean {
    const at = view.state.selection.main.head;
    activateHover(view, at, objectAt(view.state, at, 1, reference) ? 1 : -1, { until: ({ selection }) => !!selection });
    return true;
  }
  return [
    outline,
    highlighting,
    hover,
    keymap.of([{ key: 'F1', run: showHelp }]),
    autocompletion({ override: [completion(reference)], icons: false }),
    EditorState.languageData.of(() => [{ commentTokens: { line: '#' }, closeBrackets: { brackets: ['[', '(', '{'] } }]),
  ];
}
