import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit, StreamLanguage } from "@codemirror/language";
import { go } from "@codemirror/legacy-modes/mode/go";
import { lintKeymap } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { blastoff, colours } from "./language";

/** Tab is left to the browser, so that the keyboard can always leave the editor. */
export function programState(doc: string, more: Extension): EditorState {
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
  return EditorState.create({ doc, extensions });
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
