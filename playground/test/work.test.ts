// Nothing that a visitor has typed is lost.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import type { Page } from "playwright-core";
import { add, drop, editorOf, launch, run, shows, type } from "./browser";

const site = await launch();
after(() => site.close());

const visit = (name: string, use: (page: Page) => Promise<void>) => test(name, () => site.visit(use));

/** A link of format version 2, to `printM(toNumber(arg(0)));` with the argument 7. */
const link = "#program=eJwrKMrMK_HVKMn3K81NSi3SSCxK1zDQ1NS0BgB51ghf&args=7";

const showsProgram = (page: Page, text: string | RegExp) => shows(page, "#editor .cm-content", text);

async function append(page: Page, text: string) {
  await editorOf(page).press("ControlOrMeta+End");
  await page.keyboard.type(text);
}

async function reload(page: Page) {
  await page.reload();
  await page.locator("#programs option").first().waitFor({ state: "attached" });
}

/** Opens each of the visitor's programs, and returns all their text. */
async function everything(page: Page): Promise<string> {
  const menu = page.getByLabel("Your programs");
  let text = "";
  for (const value of await menu
    .locator("option:enabled")
    .evaluateAll((all) => all.map((o) => o.getAttribute("value")))) {
    await menu.selectOption(value);
    await editorOf(page).press("ControlOrMeta+End"); // only what is in view is in the page
    text += await editorOf(page).innerText();
  }
  return text;
}

visit("a dropped program, an edited example and an undo leave a typed program alone", async (page) => {
  await type(page, "// mine");
  await drop(page, "other.bl", "// dropped");
  await showsProgram(page, "dropped");
  await page.getByLabel("Examples").selectOption({ label: "levels" });
  await page.getByLabel("Arguments").fill("x");
  await reload(page);
  await editorOf(page).press("ControlOrMeta+z");
  await showsProgram(page, "Breadth-first");
  assert.equal(await page.getByLabel("Arguments").inputValue(), "x");
  assert.match(await everything(page), /levels.*dropped.*mine/s);
});

visit("tabs keep their own programs, and both versions of one that they share", async (page) => {
  await type(page, "// first");
  const [linked, twin] = [await page.context().newPage(), await page.context().newPage()];
  await twin.goto(site.origin);
  await showsProgram(twin, "first");
  await linked.goto(`${site.origin}/${link}`);
  await showsProgram(linked, "toNumber");
  await append(linked, "// second");
  await append(twin, " twin");
  await append(page, " again");
  await shows(page, "#status", "Another tab");
  await reload(page);
  await showsProgram(page, /^\/\/ first again$/);
  assert.match(await everything(page), /first again.*first twin.*second/s);
});

visit("a program keeps its name and its files, until it is deleted", async (page) => {
  await type(page, "printM(load('x.csv'));");
  await page.getByLabel("Name").fill("sums");
  await add(page, "x.csv", "1,2\n");
  await page.getByRole("button", { name: "New" }).click();
  await page.locator("#files li").waitFor({ state: "detached" });
  await reload(page);
  await page.getByLabel("Your programs").selectOption({ label: "sums" });
  assert.equal(await run(page), "1 2\n");
  await page.getByRole("button", { name: "Delete" }).click();
  await page.locator("#programs option", { hasText: "sums" }).waitFor({ state: "detached" });
});

visit("the draft and the links of format version 2 open, and Back leaves a link", async (page) => {
  await page.evaluate(() => {
    localStorage.setItem("bl2go.source", "print(arg(0));");
    localStorage.setItem("bl2go.args", "kept");
  });
  const later = await page.context().newPage();
  await later.goto(site.origin);
  assert.equal(await run(later), "kept");
  await later.evaluate((hash) => location.assign(hash), link);
  await showsProgram(later, "toNumber");
  assert.equal(await run(later), "7\n");
  await later.evaluate(() => history.back());
  await showsProgram(later, "print(arg(0));");
});

for (const seed of (process.env.SEEDS ?? "1 2").split(" ").map(Number)) {
  visit(`ordinary actions in any order lose nothing, with seed ${seed}`, async (first) => {
    let state = seed;
    const below = (n: number) => {
      state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
      return Math.floor((state / 2 ** 32) * n);
    };
    const tabs = [first, await first.context().newPage()];
    await tabs[1]?.goto(site.origin);
    const typed: string[] = [];
    const choose = async (page: Page, label: string) => {
      const count = await page.getByLabel(label).locator("option:enabled").count();
      if (count > 0) await page.getByLabel(label).selectOption({ index: 1 + below(count) });
    };
    const write = async (page: Page) => {
      typed.push(`w${typed.length}w`);
      await append(page, ` //${typed.at(-1)}`);
    };
    const actions: ((page: Page) => Promise<unknown>)[] = [
      write,
      write,
      write,
      (page) => choose(page, "Examples"),
      (page) => choose(page, "Your programs"),
      (page) => page.getByLabel("Arguments").fill(String(below(9))),
      (page) => page.getByRole("button", { name: "New" }).click(),
      (page) => page.getByRole("button", { name: "Share" }).click(),
      (page) => drop(page, "dropped.bl", "x = 1;"),
      (page) => drop(page, "data.csv", "0,1\n"),
      (page) => page.evaluate((hash) => location.assign(hash), link),
      (page) => page.evaluate(() => history.forward()),
      (page) => page.evaluate(() => [history.pushState(history.state, ""), history.go(-1)]),
      (page) => reload(page).then(() => editorOf(page).press("ControlOrMeta+z")),
    ];
    for (let step = 0; step < 60; step++) {
      const page = tabs[below(2)] ?? first;
      await page.bringToFront();
      await actions[below(actions.length)]?.(page);
      await page.waitForTimeout(60); // nobody acts faster
    }
    await first.bringToFront();
    await reload(first);
    const kept = await everything(first);
    assert.deepEqual(
      typed.filter((word) => !kept.includes(word)),
      [],
    );
  });
}
