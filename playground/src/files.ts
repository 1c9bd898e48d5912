// The visitor's own files, which never leave the browser, and those that a program saves.
import { diskLimit } from "./disk";
import { html } from "./dom";
import type { Files } from "./messages";

function sizeOf({ length }: Uint8Array): string {
  if (length < 1000) return `${length} B`;
  return length < 1e6 ? `${(length / 1e3).toFixed(1)} kB` : `${(length / 1e6).toFixed(1)} MB`;
}

/** Throws if file would not fit beside the others. */
export function checkRoom(files: Files, file: File) {
  const others = [...files].reduce((sum, [name, bytes]) => sum + (name === file.name ? 0 : bytes.length), 0);
  if (others + file.size > diskLimit) throw new Error("a program here has at most 256 MB of files");
}

/** Fills list with a program's own files. */
export function listFiles(list: HTMLElement, files: Files, remove: (name: string) => void) {
  const items = [...files].map(([name, bytes]) => {
    const button = html("button", { type: "button", "aria-label": `Remove ${name}` }, "×");
    button.onclick = () => remove(name);
    return html("li", { class: "chip" }, html("span", {}, name), html("small", {}, sizeOf(bytes)), button);
  });
  list.replaceChildren(...items);
}

const pictureTypes: Record<string, string> = { svg: "image/svg+xml", png: "image/png" };

/** Returns a saved picture as an image, in which no script could run. */
function pictureOf(name: string, bytes: Uint8Array<ArrayBuffer>): HTMLImageElement[] {
  const type = pictureTypes[name.slice(name.lastIndexOf(".") + 1).toLowerCase()];
  if (!type) return [];
  const image = html("img", { alt: `The saved picture ${name}` });
  const reader = new FileReader();
  reader.onload = () => image.setAttribute("src", String(reader.result));
  reader.readAsDataURL(new Blob([bytes], { type }));
  return [image];
}

/** Fills list with a link that downloads each file, and below it the file itself if it is a picture. */
export function offerDownloads(list: HTMLElement, files: Files) {
  for (const link of list.querySelectorAll("a")) URL.revokeObjectURL(link.href);
  const items = [...files].map(([name, bytes]) => {
    // With any other type, opening the link could make a page of what the program wrote.
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    const link = html(
      "a",
      { class: "chip", href, download: name },
      html("span", {}, `↓ ${name}`),
      html("small", {}, sizeOf(bytes)),
    );
    return html("li", {}, link, ...pictureOf(name, bytes));
  });
  list.replaceChildren(...items);
}

/** Calls receive with the files that are dropped anywhere on the page. */
export function onDrop(receive: (files: File[]) => void) {
  const listen = (type: "dragover" | "dragleave" | "drop") => (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // The editor would paste a file's contents, and the browser would leave the page for it.
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") receive([...event.dataTransfer.files]);
  };
  for (const type of ["dragover", "dragleave", "drop"] as const)
    addEventListener(type, listen(type), { capture: true });
}
