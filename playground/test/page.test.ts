// Uses the built playground as a visitor would.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import type { Page } from "playwright-core";
import { launch, run, shows, type } from "./browser";

const site = await launch();
after(() => site.close());

const visit = (name: string, use: (page: Page) => Promise<void>) => test(name, () => site.visit(use));

async function drop(page: Page, name: string, text: string) {
  const dataTransfer = await page.evaluateHandle(
    ([name = "", text = ""]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  await shows(page, "#files li", name);
}

visit("the first program runs, is drawn, and has its Go and its explanation", async (page) => {
  await shows(page, "#output", "0 5 2 6 7 9 11 12");
  await page.getByRole("img", { name: "roads, a graph of 8 vertices and 11 edges" }).waitFor();
  assert.deepEqual(await page.locator(".vertex .value").allTextContents(), "0 5 2 6 7 9 11 12".split(" "));
  assert.equal(await page.getAttribute(".hint", "data-label"), "#minplus");
  await page.getByRole("tab", { name: "Go" }).click();
  await shows(page, "#go", "package main");
  await page.keyboard.press("ArrowRight");
  await shows(page, "#explain", "#minplus, static");
});

visit("every example in the menu runs", async (page) => {
  const menu = page.getByLabel("Examples");
  const names = await menu.locator("option:enabled").allTextContents();
  assert.ok(names.length > 10);
  for (const label of names) {
    await menu.selectOption({ label });
    assert.notEqual(await run(page), "", label);
  }
  await menu.selectOption({ label: "levels" });
  assert.equal(await run(page), "0\n1\n1\n2\n3\n-1\n");
});

visit("errors are marked in place, before a run and after one", async (page) => {
  await type(page, "s = '😀'; printM(s + oops);\nx = ;");
  await shows(page, ".cm-lintRange-error", "oops");
  assert.deepEqual(await page.locator(".cm-lintRange-error").allTextContents(), ["oops", ";"]);
  await run(page, "Failed");
  assert.match(await page.innerText("#report"), /prog.bl:1:21: unknown variable oops/);

  await type(page, "printM(1);\nprintM(load('nowhere.csv'));");
  assert.equal(await run(page, "Failed"), "1\n");
  await shows(page, ".cm-lintRange-error", /^load$/);
});

visit("the keyboard gets a completion, a hover and a run", async (page) => {
  await type(page, "#minplus;\nprintM(2 + 3); x = ");
  await page.keyboard.type("pageRankU");
  await shows(page, ".cm-tooltip-autocomplete", "pageRankUntil");
  await type(page, "#minplus;\nprintM(2 + 3);");
  for (let k = 0; k < 5; k++) await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ControlOrMeta+i");
  await shows(page, ".hover", "#minplus: + keeps the smaller");
  await page.keyboard.press("ControlOrMeta+Enter");
  await shows(page, "#output", /^2\n$/);
  await page.keyboard.press("Tab");
  assert.equal(await page.evaluate(() => document.activeElement?.id), "args");
});

visit("an endless loop, endless output, endless recursion and a huge matrix leave the page usable", async (page) => {
  await type(page, 'print("begun"); while (1);');
  await page.getByRole("button", { name: "Run" }).click();
  await shows(page, "#output", "begun");
  await page.getByRole("button", { name: "Stop" }).click();
  await shows(page, "#status", "Stopped");

  for (const [source, report] of [
    ["while (1) printM(1);", /20,000 lines/],
    ["print(full(3000000:1, 65));", /1 MB/],
    ["def f(n) { return f(n + 1) + 1; } printM(f(0));", /too deep/],
    ["printM(sum(random(100000:100000, 1)^2));", /memory/],
  ] as const) {
    await type(page, source);
    assert.ok((await run(page, "Failed")).length < 1.1e6, source);
    assert.match(await page.innerText("#report"), report);
  }

  await type(page, "G = kron(I(100), One(30)); printM(nnz(G));");
  assert.equal(await run(page), "90000\n");
  await page.getByRole("img", { name: "The pattern of G: 3,000 × 3,000, 90,000 entries" }).waitFor();
});

visit("a dropped file is read or imported, and a saved one is offered", async (page) => {
  await type(page, "import 'mine.bl';\nG = loadGraph(arg(0));\nsave('hops.csv', twice(bfs(G, 0)));");
  await drop(page, "my graph.el", "0 1\n1 2\n");
  await drop(page, "mine.bl", "def twice(x) { return x .* 2; }");
  await run(page);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "hops.csv" }).click(),
  ]);
  assert.equal(download.suggestedFilename(), "hops.csv");
  assert.equal(readFileSync(await download.path(), "utf8"), "0\n2\n4\n");
});

test("a link carries its program, which waits to be run", async () => {
  const source = 'printf("%s é\\n", arg(0));';
  let fragment = "";
  await site.visit(async (page) => {
    await type(page, source);
    await page.getByLabel("Arguments").fill("linked");
    await page.getByRole("button", { name: "Share" }).click();
    await shows(page, "#status", "The link is");
    fragment = new URL(page.url()).hash;
  });
  await site.visit(
    async (page) => {
      assert.equal(await page.getByRole("textbox", { name: "Program" }).innerText(), source);
      // By the time that the compiler has made the Go, a run would have begun.
      await page.getByRole("tab", { name: "Go" }).click();
      await shows(page, "#go", "package main");
      assert.match(await page.innerText("#status"), /^This came from a link/);
      assert.equal(await page.textContent("#output"), "");
      assert.equal(await run(page), "linked é\n");
    },
    { fragment },
  );
  await site.visit((page) => shows(page, "#status", "The link is damaged"), { fragment: fragment.slice(0, 25) });
});

visit("markup in output, messages, vertex names and file names stays text", async (page) => {
  const [script, image] = ["<script>alert(1)</script>", "<img src=x onerror=alert(2)>"];
  await type(page, `print('${script}${image}');\nG = loadLabelled(arg(0));\nnames = loadLabels(arg(0));`);
  await drop(page, "<b>.csv", `from,to\n${script},${image}\n${image},plain\n`);
  assert.equal(await run(page), script + image);
  await page.locator(".vertex").first().waitFor();
  assert.deepEqual((await page.locator(".vertex title").allTextContents()).sort(), [image, script, "plain"]);
  const injected = page.locator("main :is(script, img[src=x], b)");
  assert.equal(await injected.count(), 0);

  await type(page, `error('${image}');`);
  await run(page, "Failed");
  await shows(page, "#report", image);
  await page.hover(".cm-lintRange-error");
  await shows(page, ".cm-diagnostic", image);
  assert.equal(await injected.count(), 0);
});

test("a phone's screen holds the page", () =>
  site.visit(
    async (page) => {
      await page.locator(".vertex").first().waitFor();
      for (const selector of ["#run", "#share", "#editor", "#args", "#output", ".canvas"]) {
        const box = (await page.locator(selector).boundingBox()) ?? assert.fail(`${selector} is hidden`);
        assert.ok(box.x >= 0 && box.x + box.width <= 390 && box.y + box.height <= 844, selector);
      }
    },
    { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true },
  ));
