// Colours for BLAStoff. A function is told by its bracket, so there is no list of names to keep.
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

interface State {
  unclosed?: { closer: string; style: string }; // a comment or raw text that may span lines
  inHead: boolean; // between def and the function's body, where types stand
  inResults: boolean;
  depth: number; // of braces, for indenting
}

const keyword = /^(def|return|if|else|for|while|break|continue)\b/;
const softKeyword = /^(import(?=\s*["'])|semiring(?=\s+\w)|fn(?=\s*\([^()]*\)\s*=>))/;
const number = /^(inf\b|(\d+(\.(?![-+*/^<>=!])\d*)?|\.\d+)([eE][-+]?\d+)?)/;
const type = /^(ints?|floats?|text|names|matrix)\b/;
const name = /^[A-Za-z_]\w*/;

function token(stream: StringStream, state: State): string | null {
  if (stream.eatSpace()) return state.unclosed?.style ?? null;
  const before = stream.string.slice(Math.max(0, stream.pos - 100), stream.pos);
  if (!state.unclosed) {
    const transposes = /[\w\]]$/.test(before) && !/\b(return|import|else|in)$/.test(before); // A' is a mistake
    if (stream.match("/*")) state.unclosed = { closer: "*/", style: "comment" };
    else if (!transposes && stream.match("'")) state.unclosed = { closer: "'", style: "string" };
  }
  if (state.unclosed) {
    const { closer, style } = state.unclosed;
    if (stream.skipTo(closer) && stream.match(closer)) state.unclosed = undefined;
    else stream.skipToEnd();
    return style;
  }
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match(/^"(\\.|[^"])*"?/)) return "string";
  if (stream.match(/^#\w*/)) return "className";
  if (stream.match(number)) return "number";
  if (stream.match(keyword) || stream.match(softKeyword)) {
    state.inHead = stream.current() === "def";
    state.inResults = false;
    return "keyword";
  }
  if (/\bfor\s*\(\s*\w+\s+$/.test(before) && stream.match(/^in\b/)) return "keyword";
  const typeIsDue = state.inResults || /:\s*$/.test(before);
  if (state.inHead && typeIsDue && stream.match(type)) return "typeName";
  if (stream.match(name)) {
    if (stream.match(/^\s*=>/, false)) return "propertyName";
    return stream.match(/^\s*\(/, false) ? "variableName.function" : "variableName";
  }
  return mark(stream, state);
}

function mark(stream: StringStream, state: State): string | null {
  if (stream.match("->")) {
    state.inResults = state.inHead;
    return "operator";
  }
  if (stream.match(/^(\^T\b|[-+*/@~^:!|&%=<>.])/)) return "operator";
  const character = stream.next();
  if (character === "{") {
    state.inHead = false;
    state.depth++;
  }
  if (character === "}") state.depth = Math.max(0, state.depth - 1);
  return null;
}

export const blastoff = StreamLanguage.define<State>({
  name: "blastoff",
  startState: () => ({ inHead: false, inResults: false, depth: 0 }),
  token,
  indent: (state, after, { unit }) => Math.max(0, state.depth - Number(after.startsWith("}"))) * unit,
  languageData: { commentTokens: { line: "//" }, indentOnInput: /^\s*\}$/ },
});

/** The colours are in style.css, which has a dark set too. */
export const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.comment, class: "comment" },
    { tag: [tags.keyword, tags.typeName], class: "keyword" },
    { tag: tags.string, class: "string" },
    { tag: [tags.number, tags.propertyName], class: "number" },
    { tag: tags.className, class: "semiring" },
    { tag: tags.function(tags.variableName), class: "function" },
    { tag: tags.operator, class: "operator" },
  ]),
);
