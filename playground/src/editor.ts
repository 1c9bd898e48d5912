import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit, StreamLanguage } from "@codemirror/language";
import { go } from "@codemirror/legacy-modes/mode/go";
import { lintKeymap } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { blastoff, colours } from "./language";

/** Tab is left to the browser, so that the keyboard can always leave the editor. */
export function programEditor(parent: HTMLElement, more: Extension): EditorView {
  const extensions = [
    lineNumbers(),
    more,
    blastoff,
    colours,
    history(),
    highlightSpecialChars(),
    bracketMatching(),
    closeBrackets(),
    indentOnInput(),
    indentUnit.of("    "),
    keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "Program" }),
  ];
  return new EditorView({ parent, extensions });
}

export function goViewer(parent: HTMLElement): EditorView {
  const extensions = [
    StreamLanguage.define(go),
    colours,
    EditorState.readOnly.of(true),
    EditorView.contentAttributes.of({ "aria-label": "Generated Go", inputmode: "none" }),
  ];
  return new EditorView({ parent, extensions });
}

/** Replaces the whole text, as an edit that can be undone. */
export function setText(view: EditorView, text: string) {
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text }, selection: { anchor: 0 } });
}
