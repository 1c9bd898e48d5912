// Joins the parts of the page. docs/playground.md says what it does.
import { Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { assistance, recheck, showFailure } from "./assist";
import { byId, html, messageOf } from "./dom";
import { draft, keepDraft } from "./draft";
import { goViewer, programEditor, setText } from "./editor";
import { Analyst, compiler } from "./engine";
import { examples, type Program, welcome } from "./examples";
import { onDrop, Shelf } from "./files";
import { fragmentOf, programIn } from "./link";
import { Runner } from "./runner";
import { Tabs } from "./tabs";

const args = byId("args", HTMLInputElement);
const menu = byId("examples", HTMLSelectElement);
const picker = byId("picker", HTMLInputElement);

const analyst = new Analyst(() => shelf.files);
const runner = new Runner(say);
const tabs = new Tabs(byId("tabs", HTMLElement), translate);
const generated = goViewer(byId("go", HTMLElement));
const shelf = new Shelf(byId("files", HTMLUListElement), () => {
  analyst.reset();
  editor.dispatch({ effects: recheck.of(null) });
  void translate();
});
const editor = programEditor(byId("editor", HTMLElement), [
  assistance(analyst),
  Prec.high(keymap.of([{ key: "Mod-Enter", run: () => true }])), // the page takes it, so it must not add a line
  EditorView.updateListener.of(({ docChanged }) => docChanged && edited()),
]);

function say(status: string) {
  byId("status", HTMLElement).textContent = status;
}

function current(): Program {
  return { source: editor.state.doc.toString(), args: args.value };
}

let opening = false;
let translation: ReturnType<typeof setTimeout> | undefined;

/** Shows a program, which replaces the kept draft only once it is edited. */
function open(program: Program) {
  opening = true;
  setText(editor, program.source);
  opening = false;
  args.value = program.args;
  menu.value = examples.find(({ source }) => source === program.source)?.name ?? "";
  runner.clear();
  say("");
}

function edited() {
  clearTimeout(translation);
  translation = setTimeout(translate, 400);
  if (opening) return;
  keepDraft(current());
  menu.value = "";
  forgetLink();
}

function forgetLink() {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

async function run() {
  tabs.select("output-tab");
  editor.dispatch({ effects: recheck.of(null) });
  const { doc } = editor.state;
  const problem = await runner.run(current(), shelf.files);
  if (problem && editor.state.doc === doc) showFailure(editor, problem);
}

async function translate() {
  if (tabs.selected === "output-tab") return;
  const { go, explain, errors } = await analyst
    .ask({ kind: "translate", source: current().source })
    .catch((error) => ({ go: "", explain: "", errors: messageOf(error) }));
  setText(generated, errors ? errors.replace(/^/gm, "// ") : go);
  byId("explain", HTMLPreElement).textContent = errors || explain;
}

async function share() {
  history.replaceState(null, "", await fragmentOf(current()));
  try {
    await navigator.clipboard.writeText(location.href);
    say("The link is copied. It carries no files.");
  } catch {
    say("The link is in the address bar. It carries no files.");
  }
}

/** Opens the program in the address, and reports whether there was one. Only the visitor may run it. */
async function followLink(): Promise<boolean> {
  try {
    const program = await programIn(location.hash);
    if (!program) return false;
    open(program);
    say("This came from a link. Press Run to run it.");
  } catch {
    say("The link is damaged, perhaps cut short.");
  }
  return true;
}

/** A program is opened, unless the one in the editor imports it. Other files are for programs to read. */
async function receive(files: File[]) {
  for (const file of files) {
    const { source } = current();
    const mentioned = [`"${file.name}"`, `'${file.name}'`].some((quoted) => source.includes(quoted));
    try {
      if (file.name.endsWith(".bl") && !mentioned) {
        if (file.size > 1 << 20) throw new Error("a program here has at most 1 MB");
        open({ source: await file.text(), args: args.value });
        edited();
        continue;
      }
      await shelf.add(file);
      if (!mentioned && args.value === "") args.value = /\s/.test(file.name) ? `"${file.name}"` : file.name;
      say(`Programs can now read "${file.name}".`);
    } catch (error) {
      say(`Could not add ${file.name}: ${messageOf(error)}`);
    }
  }
}

menu.append(...examples.map(({ name }) => html("option", { value: name }, name.replace(/\.bl$/, ""))));
menu.onchange = () => {
  open(examples.find(({ name }) => name === menu.value) ?? welcome);
  forgetLink();
};
args.oninput = edited;
args.onkeydown = (event) => (event.key === "Enter" && !event.ctrlKey && !event.metaKey ? void run() : undefined);
picker.onchange = async () => {
  await receive([...(picker.files ?? [])]);
  picker.value = "";
};
byId("add", HTMLButtonElement).onclick = () => picker.click();
byId("run", HTMLButtonElement).onclick = run;
byId("share", HTMLButtonElement).onclick = share;
onDrop(receive);
addEventListener("hashchange", followLink);
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) void run();
  if (event.key === "Escape" && !event.defaultPrevented) runner.stop();
});

tabs.select("output-tab");
const kept = draft();
open(kept ?? welcome);
compiler().catch((error) => say(messageOf(error)));
if (!(await followLink()) && !kept) void run();
