// Uses the built playground as a visitor would.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import type { Page } from "playwright-core";
import { add, editorOf, isFirefox, launch, run, shows, type } from "./browser";

const site = await launch();
after(() => site.close());

const visit = (name: string, use: (page: Page) => Promise<void>) => test(name, () => site.visit(use));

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
  await page.keyboard.press("Escape");
  await page.locator(".hover").waitFor({ state: "detached" });
  await page.keyboard.press("ControlOrMeta+Enter");
  await shows(page, "#output", /^2\n$/);
  await page.keyboard.press("Tab");
  assert.equal(await page.evaluate(() => document.activeElement?.id), "args");
});

visit("an endless loop, endless output, endless recursion and a huge matrix leave the page usable", async (page) => {
  await type(page, 'save("early.csv", 1); print("begun"); while (1);');
  await page.getByRole("button", { name: "Run" }).click();
  await shows(page, "#output", "begun");
  await page.getByRole("button", { name: "Stop" }).click();
  await shows(page, "#status", "Stopped");
  await shows(page, "#downloads", "early.csv");

  for (const [source, report] of [
    ["while (1) printM(1);", /^The program was stopped after .* 20,000 lines/],
    ["print(full(3000000:1, 65));", /1 MB/],
    ["def f(n) { return f(n + 1) + 1; } printM(f(0));", /too deep/],
    ["printM(sum(random(100000:100000, 1)^2));", /memory.*the playground has no more/],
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
  await add(page, "my graph.el", "0 1\n1 2\n");
  await add(page, "mine.bl", "def twice(x) { return x .* 2; }");
  await run(page);
  assert.equal(await page.getByRole("link", { name: "hops.csv" }).getAttribute("download"), "hops.csv");
  await page.getByRole("link", { name: "hops.csv" }).click();
  await site.hasDownloaded("0\n2\n4\n");
});

visit("a saved chart is shown", async (page) => {
  await type(page, 't = range(9); savePlot("squares.svg", t => t, square => t .^ 2); save("eye.png", I(9));');
  await run(page);
  for (const name of ["squares.svg", "eye.png"]) {
    const image = page.getByRole("img", { name: `The saved picture ${name}` }).and(page.locator("[src]"));
    const width = await image.evaluate((shown: HTMLImageElement) => shown.decode().then(() => shown.naturalWidth));
    assert.ok(width > 100, name);
  }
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
      assert.equal(await editorOf(page).innerText(), source);
      // By the time that the compiler has made the Go, a run would have begun.
      await page.getByRole("tab", { name: "Go" }).click();
      await shows(page, "#go", "package main");
      assert.match(await page.innerText("#status"), /^This came from a link/);
      assert.equal(await page.textContent("#output"), "");
      assert.equal(await run(page), "linked é\n");
    },
    { fragment },
  );
  for (const end of [4, 9, 25, -3]) {
    await site.visit((page) => shows(page, "#status", "The link is damaged"), { fragment: fragment.slice(0, end) });
  }
});

visit("markup in output, messages, vertex names and file names stays text", async (page) => {
  const [script, image] = ["<script>alert(1)</script>", "<img src=x onerror=alert(2)>"];
  await type(page, `print('${script}${image}');\nG = loadLabelled(arg(0));\nnames = loadLabels(arg(0));`);
  await add(page, "<b>.csv", `from,to\n${script},${image}\n${image},plain\n`);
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

visit("examples are coloured by their answers, and none is a solid block", async (page) => {
  for (const [label, vector] of Object.entries({ pages: "rank", routes: "elapsed", communities: "label" })) {
    await page.getByLabel("Examples").selectOption({ label });
    await run(page);
    await page.locator(".vertex:visible").first().waitFor();
    assert.equal(await page.getByLabel("colour by").inputValue(), vector);
  }
});

visit("a new file takes the place of the old in the arguments", async (page) => {
  await page.getByLabel("Examples").selectOption({ label: "routes" });
  await add(page, "mine.csv", "from,to,km\nHarbour,Summit,3\n");
  assert.equal(await page.getByLabel("Arguments").inputValue(), "mine.csv Harbour Summit");
  assert.equal(await run(page), "   0  Harbour\n   3  Summit\n");
});

visit("the Go stays where it was scrolled to, also through an error", async (page) => {
  await page.getByRole("tab", { name: "Go" }).click();
  await shows(page, "#go", "package main");
  const scroller = page.locator("#go .cm-scroller");
  await scroller.evaluate((element) => element.scrollTo({ top: 300 }));
  await editorOf(page).press("ControlOrMeta+End");
  await page.keyboard.type("printM(7)");
  await shows(page, "#untranslated", "missing");
  await page.keyboard.type(";");
  await page.locator("#untranslated").waitFor({ state: "hidden" });
  await page.waitForTimeout(200);
  const top = await scroller.evaluate((element) => element.scrollTop);
  assert.ok(Math.abs(top - 300) < 10, `it is at ${top}`);
});

visit("the help has the keys, and leads to the manual", async (page) => {
  await page.getByRole("button", { name: "Help" }).click();
  await page.getByText("Ctrl+Enter").waitFor();
  await page.goto(`${site.origin}/${await page.getByRole("link", { name: "Language" }).getAttribute("href")}`);
  await page.getByRole("link", { name: "optimiser.md" }).click();
  await page.locator("h2#formulas").waitFor();
});

test("a phone shows all the output, and labels that can be read", () =>
  site.visit(
    async (page) => {
      await page.getByLabel("Examples").selectOption({ label: "pages" });
      await run(page);
      await page.locator(".caption:visible").first().waitFor();
      for (const selector of ["#run", "#share", "#editor", "#args", "#output", ".canvas"]) {
        const box = (await page.locator(selector).boundingBox()) ?? assert.fail(`${selector} is hidden`);
        assert.ok(box.x >= 0 && box.x + box.width <= 390, selector);
      }
      assert.ok(await page.locator("#output").evaluate((output) => output.scrollHeight <= output.clientHeight));
      const scale = await page.locator(".canvas svg").evaluate((svg: SVGSVGElement) => svg.getScreenCTM()?.a ?? 0);
      assert.ok(10 * scale > 8.5, `labels are ${10 * scale} px`);
    },
    { viewport: { width: 390, height: 844 }, ...(isFirefox ? {} : { isMobile: true, hasTouch: true }) },
  ));
