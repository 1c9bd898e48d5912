// Builds the playground into dist, as files that any static host can serve.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { marked } from "marked";
import type { Example } from "./src/examples";

function go(...args: string[]): string {
  const env = { ...process.env, GOOS: "js", GOARCH: "wasm" };
  return execFileSync("go", args, { env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
}

/** An example's arguments are those of the first command in its opening comment. */
function example(name: string): Example {
  const source = readFileSync(`../examples/${name}`, "utf8");
  return { name, source, args: source.match(/bl2go run \S+ *(.*)/)?.[1] ?? "" };
}

/** Writes a page of the manual as HTML. A link that leads out of the manual becomes plain text. */
function manualPage(name: string) {
  const body = marked(readFileSync(`../docs/${name}`, "utf8"), { async: false })
    .replace(/<a href="\.\.\/[^"]*">(.*?)<\/a>/g, "$1")
    .replace(/(href="[a-z]+)\.md/g, "$1.html")
    .replace(/<(h\d)>(.*)<\/h\d>/g, (_, tag: string, text: string) => {
      const id = text
        .toLowerCase()
        .replace(/<.*?>|[^\w -]/g, "")
        .replaceAll(" ", "-");
      return `<${tag} id="${id}">${text}</${tag}>`;
    });
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width"><link rel="stylesheet" href="../manual.css">`;
  const page = name.replace(/\.md$/, "");
  writeFileSync(`dist/docs/${page}.html`, `<!doctype html><html lang="en">${head}<title>bl2go: ${page}</title>${body}`);
}

const examples = readdirSync("../examples")
  .filter((name) => name.endsWith(".bl"))
  .map(example);
const data = readdirSync("../examples/data").map((name) => `examples/data/${name}`);

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/docs", { recursive: true });
for (const name of readdirSync("../docs")) {
  if (name.endsWith(".md")) manualPage(name);
  else cpSync(`../docs/${name}`, `dist/docs/${name}`);
}

// Many hosts do not compress wasm, so it is stored compressed and the page unpacks it.
go("build", "-trimpath", "-ldflags=-s -w", "-o", "dist/bl2go.wasm", "../cmd/bl2go/internal/playground/wasm");
writeFileSync("dist/bl2go.wasm.gz", gzipSync(readFileSync("dist/bl2go.wasm"), { level: 9 }));
rmSync("dist/bl2go.wasm");

await build({
  entryPoints: ["src/index.html", "src/icon.svg", "src/style.css", "src/manual.css", "src/main.ts", "src/worker.ts"],
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  loader: { ".html": "copy", ".svg": "copy", ".bl": "text" },
  alias: { "go-wasm-exec": `${go("env", "GOROOT")}/lib/wasm/wasm_exec.js` },
  define: {
    EXAMPLES: JSON.stringify(examples),
    EXAMPLE_DATA: JSON.stringify(Object.fromEntries(data.map((path) => [path, readFileSync(`../${path}`, "utf8")]))),
  },
});
