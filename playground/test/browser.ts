// Serves the built playground on loopback, and opens it in Chromium, or in Firefox if BROWSER says "firefox".
import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { context } from "esbuild";
import { type Browser, type BrowserContextOptions, chromium, firefox, type Page } from "playwright-core";

export const isFirefox = process.env.BROWSER === "firefox";

/** Returns the browser that a variable names, or else the one on PATH. */
function executable(variable: string, names: string[]): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const places = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return (
    process.env[variable] ?? places.find(existsSync) ?? assert.fail(`install ${names[0]}, or name it in ${variable}`)
  );
}

/** Both are told not to call home. */
function startBrowser(downloadsPath: string): Promise<Browser> {
  if (isFirefox) {
    return firefox.launch({
      downloadsPath,
      channel: "moz-firefox", // a stock build, driven through WebDriver BiDi
      executablePath: executable("FIREFOX", ["firefox", "firefox-esr"]),
      firefoxUserPrefs: { "network.dns.disabled": true },
    });
  }
  return chromium.launch({
    downloadsPath,
    executablePath: executable("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}

export async function launch() {
  const server = await context({});
  const { port } = await server.serve({ servedir: "dist", host: "127.0.0.1", port: 0 });
  const origin = `http://127.0.0.1:${port}`;
  const downloads = mkdtempSync(join(tmpdir(), "bl2go-"));
  const browser = await startBrowser(downloads);
  return {
    origin,

    /** Waits for a whole download with that text. Playwright is not told of those in Firefox, so this looks on the disk. */
    async hasDownloaded(text: string) {
      for (let tries = 0; tries < 100; tries++) {
        await setTimeout(100);
        if (readdirSync(downloads).some((name) => readFileSync(join(downloads, name), "utf8") === text)) return;
      }
      assert.fail(`nothing that was downloaded has ${text}`);
    },

    /** Gives a new visitor a page. It fails if that throws, opens a stray dialog or asks another origin for anything. */
    async visit(use: (page: Page) => Promise<void>, options: BrowserContextOptions & { fragment?: string } = {}) {
      const visitor = await browser.newContext(options);
      const faults: string[] = [];
      visitor.setDefaultTimeout(40_000);
      visitor.on("request", (request) => {
        if (!new RegExp(`^(blob:)?${origin}/|^data:`).test(request.url()))
          faults.push(`a request for ${request.url()}`);
      });
      const page = await visitor.newPage();
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
      page.on("dialog", (dialog) => {
        if (!dialog.message().startsWith("Delete ")) faults.push(`a dialog that says ${dialog.message()}`);
        void dialog.accept();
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
      rmSync(downloads, { recursive: true, force: true });
    },
  };
}

/** Replaces the program, as a paste would. */
export async function type(page: Page, source: string) {
  await editorOf(page).press("ControlOrMeta+a");
  await page.keyboard.press("Backspace");
  await page.keyboard.insertText(source);
}

export function editorOf(page: Page) {
  return page.getByRole("textbox", { name: "Program", exact: true });
}

/** Drops a file on the page. */
export async function drop(page: Page, name: string, text: string) {
  await page.evaluate(
    ([name = "", text = ""]) => {
      const dataTransfer = { types: ["Files"], files: [new File([text], name)] };
      document.body.dispatchEvent(Object.assign(new Event("drop", { bubbles: true }), { dataTransfer }));
    },
    [name, text],
  );
}

export async function add(page: Page, name: string, text: string) {
  await drop(page, name, text);
  await shows(page, "#files li", name);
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
