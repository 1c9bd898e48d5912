// Runs the grammar through vscode-textmate and Oniguruma, which are VS Code's own tokenizer.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { type IGrammar, INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

let grammar: IGrammar;

before(async () => {
  await loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const path = "syntaxes/blastoff.tmLanguage.json";
  const registry = new Registry({
    onigLib: Promise.resolve({ createOnigScanner, createOnigString }),
    loadGrammar: async () => parseRawGrammar(readFileSync(path, "utf8"), path),
  });
  grammar = (await registry.loadGrammar("source.blastoff")) ?? assert.fail("the grammar did not load");
});

/** Returns each token with its innermost scope, and whether the source leaves a rule open. */
function tokenize(source: string) {
  const tokens: { text: string; scope: string }[] = [];
  let state = INITIAL;
  for (const line of source.split("\n")) {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    for (const { startIndex, endIndex, scopes } of result.tokens) {
      const scope = scopes.at(-1)?.replace(/\.blastoff$/, "") ?? "";
      tokens.push({ text: line.slice(startIndex, endIndex).trim(), scope });
    }
  }
  return { tokens, open: state.depth > 1 };
}

// In each source, the first token with each text has that scope.
const cases: Record<string, Record<string, string>> = {
  "#minplus; #_;": { "#minplus": "entity.name.type.semiring", "#_": "entity.name.type.semiring" },
  "next = (G^T * v) @ !seen;": { next: "variable.other", "^T": "keyword.operator.transpose", "@": "keyword.operator" },
  "A^Tail": { "^": "keyword.operator", Tail: "variable.other" },
  "1./x + 2. + .5e-3": {
    "1": "constant.numeric",
    "./": "keyword.operator.entrywise",
    "2.": "constant.numeric",
    ".5e-3": "constant.numeric",
  },
  "a ++%b .<= inf": { "+%": "keyword.operator.reduce", ".<=": "keyword.operator.entrywise", inf: "constant.language" },
  "x1 := [0->1: 2];": { x1: "variable.other", ":=": "keyword.operator.assignment", "->": "keyword.operator.arrow" },
  "for (x in v) break;": { for: "keyword.control", in: "keyword.control", break: "keyword.control" },
  "in = import + semiring * fn(2);": {
    in: "variable.other",
    import: "variable.other",
    semiring: "variable.other",
    fn: "entity.name.function",
  },
  "map(fn(x) => x, v)": { map: "entity.name.function", fn: "storage.type.function", "=>": "keyword.operator.arrow" },
  'import "a.bl"; semiring best(max, f, 0, 1);': {
    import: "keyword.control.import",
    semiring: "storage.type.semiring",
    best: "entity.name.type.semiring",
  },
  "def f(G, source: int, d = 0.85) -> (floats, ints) { text = 1; }": {
    def: "storage.type.function",
    f: "entity.name.function",
    source: "variable.parameter",
    int: "support.type",
    "0.85": "constant.numeric",
    floats: "support.type",
    ints: "support.type",
    text: "variable.other",
  },
  "def f(text, w = [1; 2],\n  last: matrix) {}": {
    text: "variable.parameter",
    last: "variable.parameter",
    matrix: "support.type",
  },
  "def f(\ndef g() { return 1; }": { g: "entity.name.function", return: "keyword.control" },
  "a, b = f(G, damping => 0.9)[i, :];": { a: "variable.other", damping: "variable.parameter", ":": "keyword.operator" },
  '"a\\n\\q // b" // c': {
    "\\n": "constant.character.escape",
    "\\q": "invalid.illegal.escape",
    "// b": "string.quoted.double",
    "// c": "comment.line.double-slash",
  },
  "'a\\n\nb' /* c\nd */ e": {
    "a\\n": "string.quoted.single",
    b: "string.quoted.single",
    d: "comment.block",
    e: "variable.other",
  },
  '"unclosed\nx': { x: "variable.other" },
  "A' * b; return'raw';": { "'": "invalid.illegal.transpose", b: "variable.other", raw: "string.quoted.single" },
};

for (const [source, scopes] of Object.entries(cases)) {
  test(JSON.stringify(source), () => {
    const { tokens } = tokenize(source);
    for (const [text, scope] of Object.entries(scopes)) {
      assert.equal(tokens.find((token) => token.text === text)?.scope, scope, `the scope of ${text}`);
    }
  });
}

for (const folder of ["../../examples", "../../frontend/library"]) {
  test(`everything in ${folder} but brackets has a scope`, () => {
    const names = readdirSync(folder).filter((name) => name.endsWith(".bl"));
    assert.notEqual(names.length, 0);
    for (const name of names) {
      const { tokens, open } = tokenize(readFileSync(join(folder, name), "utf8"));
      const unscoped = tokens.filter(({ scope }) => /^(source|meta|invalid)/.test(scope));
      assert.deepEqual(
        unscoped.filter(({ text }) => /[^\s()[\]{}]/.test(text)),
        [],
        name,
      );
      assert.equal(open, false, `${name} ends inside a rule`);
    }
  });
}
