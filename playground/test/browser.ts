// Serves the built playground on loopback, and opens it in Chromium.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { context } from "esbuild";
import { type BrowserContextOptions, chromium, type Page } from "playwright-core";

/** Returns the browser that CHROMIUM names, or else the one on PATH. */
function executable(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const places = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((f) => join(f, name)));
  return process.env.CHROMIUM ?? places.find(existsSync) ?? assert.fail("install Chromium, or name it in CHROMIUM");
}

export async function launch() {
  const server = await context({});
  const { port } = await server.serve({ servedir: "dist", host: "127.0.0.1", port: 0 });
  const origin = `http://127.0.0.1:${port}`;
  const browser = await chromium.launch({
    executablePath: executable(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
  return {
    origin,

    /** Gives a new visitor a page. It fails if that throws, opens a dialog or asks another origin for anything. */
    async visit(use: (page: Page) => Promise<void>, options: BrowserContextOptions & { fragment?: string } = {}) {
      const visitor = await browser.newContext(options);
      const faults: string[] = [];
      visitor.setDefaultTimeout(90_000);
      visitor.on("request", (request) => {
        if (!new RegExp(`^(blob:)?${origin}/|^data:`).test(request.url()))
          faults.push(`a request for ${request.url()}`);
      });
      const page = await visitor.newPage();
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
      page.on("dialog", (dialog) => {
        faults.push(`a dialog that says ${dialog.message()}`);
        void dialog.dismiss();
      });
      try {
        await page.goto(`${origin}/${options.fragment ?? ""}`);
        await use(page);
        assert.deepEqual(faults, []);
      } finally {
        await visitor.close();
      }
    },

    async close() {
      await browser.close();
      await server.dispose();
    },
  };
}

/** Replaces the program, as a paste would. */
export async function type(page: Page, source: string) {
  await page.getByRole("textbox", { name: "Program" }).press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
}

/** Waits for an element with some text. */
export function shows(page: Page, selector: string, text: string | RegExp) {
  return page.locator(selector, { hasText: text }).first().waitFor({ state: "attached" });
}

/** Presses Run, and returns the output once the status says that it is over. */
export async function run(page: Page, status = "Finished"): Promise<string> {
  await page.getByRole("button", { name: "Run" }).click();
  await shows(page, "#status", /^(Finished|Failed|Stopped)/);
  assert.match(await page.innerText("#status"), new RegExp(`^${status}`), await page.innerText("#report"));
  return (await page.textContent("#output")) ?? "";
}
