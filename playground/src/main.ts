// Joins the parts of the page. docs/playground.md says what it does.
import { Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { split, withFile } from "./arguments";
import { assistance, recheck, showFailure } from "./assist";
import { Desk, type Place } from "./desk";
import { byId, html, messageOf } from "./dom";
import { programState } from "./editor";
import { Analyst, compiler } from "./engine";
import { exampleFiles, examples, type Program, welcome } from "./examples";
import { checkRoom, listFiles, onDrop } from "./files";
import { fragmentOf, programIn } from "./link";
import type { Files } from "./messages";
import { Runner } from "./runner";
import { adoptDraft, allStored, discard, stored } from "./store";
import { Tabs } from "./tabs";
import { Translation } from "./translation";

const args = byId("args", HTMLInputElement);
const title = byId("name", HTMLInputElement);
const exampleMenu = byId("examples", HTMLSelectElement);
const ownMenu = byId("programs", HTMLSelectElement);
const picker = byId("picker", HTMLInputElement);

let readable: Files = exampleFiles;
let translating: ReturnType<typeof setTimeout> | undefined;

const desk = new Desk(say);
const analyst = new Analyst(() => readable);
const runner = new Runner(say);
const translation = new Translation(analyst);
const tabs = new Tabs(byId("tabs", HTMLElement), translate);
const editor = new EditorView({ parent: byId("editor", HTMLElement) });
const extensions = [
  assistance(analyst),
  Prec.high(keymap.of([{ key: "Mod-Enter", run: () => true }])), // the page takes it, so it must not add a line
  EditorView.updateListener.of(({ docChanged }) => docChanged && edited()),
];

function say(status: string) {
  byId("status", HTMLElement).textContent = status;
}

function current(): Program {
  return { source: editor.state.doc.toString(), args: args.value };
}

/** Shows what the desk has opened. Undo does not reach back past this. */
function show(program: Program, example = "") {
  editor.setState(programState(program.source, extensions));
  [args.value, exampleMenu.value] = [program.args, example];
  runner.clear();
  say("");
  listPrograms();
  void showFiles();
}

function listPrograms() {
  const options = allStored().map(({ id, name }) => html("option", { value: id }, name));
  ownMenu.replaceChildren(html("option", { value: "", disabled: "" }, "Your programs"), ...options);
  ownMenu.value = desk.own?.id ?? "";
  byId("delete", HTMLButtonElement).hidden = !desk.own;
  if (document.activeElement !== title) title.value = desk.name;
}

async function showFiles() {
  const { files } = desk;
  const own = await files;
  if (files !== desk.files) return;
  listFiles(byId("files", HTMLUListElement), own, (name) => changeFiles((all) => all.delete(name)));
  const hadOwn = readable !== exampleFiles;
  readable = own.size > 0 ? new Map([...exampleFiles, ...own]) : exampleFiles;
  if (hadOwn || own.size > 0) analyst.reset();
  editor.dispatch({ effects: recheck.of(null) });
  translate();
}

async function changeFiles(change: (files: Files) => void) {
  await desk.changeFiles(current(), change);
  edited();
  await showFiles();
}

function edited() {
  clearTimeout(translating);
  translating = setTimeout(translate, 400);
  desk.keep(current());
  exampleMenu.value = "";
  listPrograms();
}

function translate() {
  void translation.show(tabs.selected === "output-tab" ? undefined : current().source);
}

/** Opens what the history's entry stands for, and reports whether that is anything. Only the visitor may run a link. */
async function arrive(): Promise<boolean> {
  const place: Place = history.state ?? {};
  const own = place.id === undefined ? undefined : stored(place.id);
  const example = examples.find(({ name }) => name === place.example);
  const { hash } = location;
  if (own) {
    desk.openOwn(own);
    show(own);
  } else if (example && !hash) {
    desk.openOther(example.name.replace(/\.bl$/, ""));
    show(example, example.name);
  } else if (hash) {
    const linked = await programIn(hash).catch(() => undefined);
    if (hash !== location.hash) return true; // the visitor has typed, or gone on
    desk.openOther("from a link");
    show(linked ?? { source: "", args: "" });
    say(linked ? "This came from a link. Press Run to run it." : "The link is damaged, perhaps cut short.");
  } else {
    const [latest] = allStored();
    history.replaceState(latest ? { id: latest.id } : { example: welcome.name }, "");
    await arrive();
    return latest !== undefined;
  }
  return true;
}

function mayLeave(): boolean {
  return !desk.isUnsaved || confirm("The browser has not kept this program. Leave it?");
}

function go(place: Place) {
  if (!mayLeave()) return listPrograms();
  history.pushState(place, "", location.pathname + location.search);
  void arrive();
}

/** Starts a program of the visitor's own. */
function begin(name: string, program: Program, files?: Promise<Files>) {
  if (!mayLeave()) return;
  history.pushState(null, "", location.pathname + location.search);
  desk.openOther(name, files);
  show(program);
  edited();
}

async function run() {
  tabs.select("output-tab");
  await showFiles();
  const { doc } = editor.state;
  const problem = await runner.run(current(), readable);
  if (problem && editor.state.doc === doc) showFailure(editor, problem);
}

async function share() {
  const { source, args } = current();
  const link = new URL(await fragmentOf({ source, args }), location.href).href;
  history.replaceState(history.state, "", link);
  try {
    await navigator.clipboard.writeText(link);
    say("The link is copied. It carries no files.");
  } catch {
    say("The link is in the address bar. It carries no files.");
  }
}

function isMentioned({ name }: File): boolean {
  return [`"${name}"`, `'${name}'`].some((quoted) => current().source.includes(quoted));
}

/** A program opens as a new one, with the same files, unless the one in the editor imports it. Other files are to be read. */
async function receive(files: File[]) {
  const isProgram = (file: File) => file.name.endsWith(".bl") && !isMentioned(file);
  let hasArgument = false;
  for (const file of [...files.filter(isProgram), ...files.filter((file) => !isProgram(file))]) {
    try {
      if (isProgram(file)) {
        if (file.size > 1 << 20) throw new Error("a program here has at most 1 MB");
        begin(file.name.replace(/\.bl$/, ""), { source: await file.text(), args: args.value }, desk.files);
        continue;
      }
      checkRoom(await desk.files, file);
      const bytes = new Uint8Array(await file.arrayBuffer());
      if (!isMentioned(file) && !hasArgument)
        args.value = withFile(args.value, file.name, (name) => readable.has(name));
      const place = split(args.value).indexOf(file.name);
      hasArgument ||= place >= 0;
      const use = place >= 0 ? `as arg(${place})` : "by its name, which is not among the arguments";
      say(`The program can now read "${file.name}" ${isMentioned(file) ? "by its name" : use}.`);
      await changeFiles((all) => all.set(file.name, bytes));
    } catch (error) {
      say(`Could not add ${file.name}: ${messageOf(error)}`);
    }
  }
}

exampleMenu.append(...examples.map(({ name }) => html("option", { value: name }, name.replace(/\.bl$/, ""))));
exampleMenu.onchange = () => go({ example: exampleMenu.value });
ownMenu.onchange = () => go({ id: ownMenu.value });
title.oninput = () => {
  desk.name = title.value.trim() || "untitled";
  edited();
};
args.oninput = edited;
args.onkeydown = (event) => (event.key === "Enter" && !event.ctrlKey && !event.metaKey ? void run() : undefined);
picker.onchange = async () => {
  await receive([...(picker.files ?? [])]);
  picker.value = "";
};
byId("new", HTMLButtonElement).onclick = () => begin("untitled", { source: "", args: "" });
byId("delete", HTMLButtonElement).onclick = () => {
  const { own } = desk;
  if (!own || !confirm(`Delete "${own.name}" and its files?`)) return;
  // What another tab has typed since was not in sight.
  if (stored(own.id)?.edited === own.edited) discard(own.id);
  void arrive();
};
byId("add", HTMLButtonElement).onclick = () => picker.click();
byId("run", HTMLButtonElement).onclick = run;
byId("share", HTMLButtonElement).onclick = share;
onDrop(receive);
addEventListener("popstate", () => (mayLeave() ? arrive() : history.replaceState(null, "", location.pathname)));
addEventListener("storage", listPrograms);
addEventListener("beforeunload", (event) => desk.isUnsaved && event.preventDefault());
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) void run();
  if (event.key === "Escape" && !event.defaultPrevented) runner.stop();
});

adoptDraft();
compiler().catch((error) => say(messageOf(error)));
tabs.select("output-tab");
if (!(await arrive())) void run();
