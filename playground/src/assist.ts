// What the compiler tells the editor: problems, marks of the semiring, hovers and completions.
import { autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { type Diagnostic, forEachDiagnostic, linter, lintGutter, setDiagnostics } from "@codemirror/lint";
import { type Extension, StateEffect, StateField, type Text } from "@codemirror/state";
import {
  activateHover,
  closeHoverTooltips,
  Decoration,
  type DecorationSet,
  EditorView,
  hasHoverTooltips,
  hoverTooltip,
  keymap,
  WidgetType,
} from "@codemirror/view";
import { html, prose } from "./dom";
import type { Analyst } from "./engine";
import type { Hint, Hover, Position, Problem, Range } from "./messages";

function offsetOf(doc: Text, { line, character }: Position): number {
  const { from, to } = doc.line(Math.min(line + 1, doc.lines));
  return Math.min(from + character, to);
}

function spanOf(doc: Text, { start, end }: Range) {
  return { from: offsetOf(doc, start), to: offsetOf(doc, end) };
}

function positionOf(doc: Text, offset: number): Position {
  const line = doc.lineAt(offset);
  return { line: line.number - 1, character: offset - line.from };
}

function diagnosticOf(doc: Text, { range, message, warning, fixes = [] }: Problem): Diagnostic {
  return {
    ...spanOf(doc, range),
    message,
    severity: warning ? "warning" : "error",
    renderMessage: () => html("span", {}, ...prose(message)),
    actions: fixes.map((fix) => {
      const changes = { ...spanOf(doc, fix.range), insert: fix.text };
      // After an edit the fix's offsets are stale, until the next check replaces it.
      return { name: fix.title, apply: (view) => view.state.doc === doc && view.dispatch({ changes }) };
    }),
  };
}

class HintWidget extends WidgetType {
  constructor(readonly hint: Hint) {
    super();
  }

  eq(other: HintWidget) {
    return other.hint.meaning === this.hint.meaning;
  }

  toDOM() {
    return html("span", { class: "hint", title: this.hint.meaning, "data-label": this.hint.label });
  }
}

const setHints = StateEffect.define<DecorationSet>();

const hints = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((effect) => effect.is(setHints))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** Asks for a new check although the text is as it was: a file that it imports may have changed. */
export const recheck = StateEffect.define<null>();

const setFailure = StateEffect.define<Diagnostic>();

/** Where the last run failed, which outlasts checks but not edits. */
const failure = StateField.define<Diagnostic[]>({
  create: () => [],
  update(old, { effects, docChanged }) {
    for (const effect of effects) {
      if (effect.is(setFailure)) return [effect.value];
      if (effect.is(recheck)) return [];
    }
    return docChanged ? [] : old;
  },
});

/** Marks the place at which a run failed. */
export function showFailure(view: EditorView, problem: Problem) {
  const added = diagnosticOf(view.state.doc, problem);
  const all = [added];
  forEachDiagnostic(view.state, (diagnostic) => all.push(diagnostic));
  view.dispatch(setDiagnostics(view.state, all), {
    effects: [setFailure.of(added), EditorView.scrollIntoView(added.from)],
  });
}

async function check(analyst: Analyst, view: EditorView): Promise<Diagnostic[]> {
  const { doc } = view.state;
  const found = await analyst.ask({ kind: "check", source: doc.toString() }).catch(() => undefined);
  if (!found || view.state.doc !== doc) return [];
  const widgets = (found.hints ?? []).map((hint) =>
    Decoration.widget({ widget: new HintWidget(hint), side: 1 }).range(offsetOf(doc, hint.at)),
  );
  view.dispatch({ effects: setHints.of(Decoration.set(widgets, true)) });
  return [...view.state.field(failure), ...(found.problems ?? []).map((problem) => diagnosticOf(doc, problem))];
}

function hoverCard({ title, paragraphs = [], explanation }: Hover): HTMLElement {
  const card = html("div", { class: "hover" }, html("pre", { class: "title" }, title));
  card.append(...paragraphs.map((text) => html("p", {}, ...prose(text))));
  if (explanation) card.append(html("pre", {}, explanation));
  return card;
}

async function hover(analyst: Analyst, { state: { doc } }: EditorView, offset: number, side: number) {
  const at = positionOf(doc, Math.max(0, side < 0 ? offset - 1 : offset));
  const found = await analyst.ask({ kind: "hover", source: doc.toString(), at }).catch(() => null);
  if (!found) return null;
  const { from, to } = spanOf(doc, found.range);
  return { pos: from, end: to, create: () => ({ dom: hoverCard(found) }) };
}

async function complete(analyst: Analyst, context: CompletionContext) {
  if (!context.explicit && !context.matchBefore(/#\w*|\b[A-Za-z_]\w+/)) return null;
  const { doc } = context.state;
  const request = { kind: "complete", source: doc.toString(), at: positionOf(doc, context.pos) } as const;
  const found = await analyst.ask(request).catch(() => undefined);
  if (!found?.items) return null;
  const options = found.items.map(({ label, kind, detail, doc }) => ({
    label,
    type: kind,
    info: doc
      ? () => html("div", { class: "hover" }, html("pre", { class: "title" }, detail), html("p", {}, ...prose(doc)))
      : undefined,
  }));
  return { from: offsetOf(doc, found.from), options, validFor: /^\w*$/ };
}

function hoverAtCursor(view: EditorView): boolean {
  activateHover(view, view.state.selection.main.head, 1, {
    until: (change) => change.docChanged || !!change.selection,
  });
  return true;
}

function closeHover(view: EditorView): boolean {
  const isOpen = hasHoverTooltips(view.state);
  view.dispatch({ effects: closeHoverTooltips });
  return isOpen;
}

export function assistance(analyst: Analyst): Extension {
  return [
    hints,
    failure,
    linter((view) => check(analyst, view), {
      delay: 300,
      needsRefresh: ({ transactions }) =>
        transactions.some(({ effects }) => effects.some((effect) => effect.is(recheck))),
    }),
    lintGutter(),
    hoverTooltip((view, offset, side) => hover(analyst, view, offset, side)),
    keymap.of([
      { key: "Mod-i", run: hoverAtCursor, preventDefault: true },
      { key: "Escape", run: closeHover },
    ]),
    autocompletion({ override: [(context) => complete(analyst, context)], icons: false }),
  ];
}
