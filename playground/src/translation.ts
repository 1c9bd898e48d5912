// The tabs with a program's Go and its explanation.
import { EditorView } from "@codemirror/view";
import { byId, messageOf } from "./dom";
import { goViewer } from "./editor";
import type { Analyst } from "./engine";

export class Translation {
  private go = goViewer(byId("go", HTMLElement));
  private explanation = byId("explain", HTMLPreElement);
  private errors = byId("untranslated", HTMLPreElement);
  private wanted?: string;

  constructor(private analyst: Analyst) {}

  /** While a program has errors, as it does in the middle of most edits, the last Go stays, and so does the place in it. */
  async show(source: string | undefined) {
    this.wanted = source;
    if (source === undefined) return this.errors.replaceChildren();
    const { go, explain, errors } = await this.analyst
      .ask({ kind: "translate", source })
      .catch((error) => ({ go: "", explain: "", errors: messageOf(error) }));
    if (this.wanted !== source) return;
    this.errors.textContent = errors;
    if (errors) return;
    this.explanation.textContent = explain;
    const { state, scrollDOM, documentPadding } = this.go;
    const top = this.go.lineBlockAtHeight(scrollDOM.scrollTop - documentPadding.top);
    const text = state.toText(go);
    const { from } = text.line(Math.min(state.doc.lineAt(top.from).number, text.lines));
    this.go.dispatch({
      changes: { from: 0, to: state.doc.length, insert: text },
      effects: EditorView.scrollIntoView(from, {
        y: "start",
        yMargin: top.top + documentPadding.top - scrollDOM.scrollTop,
      }),
    });
  }
}
