// Plays the scenario of editors/test.sh on the files in $DOCUMENTS, and what only VS Code has.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";

import { Workbench, writeSettings } from "./workbench.mjs";

const FOLDER = process.env.DOCUMENTS;
const FALSE_IDENTITY = String.raw`$\sin 2x = 2\sin x$`;
/** Inside the formula, on every line of the scenario. */
const COLUMN = 11;

const code = new Workbench();
before(async () => {
  const sources = [String.raw`Let $\newcommand{\double}{2\sin x}$ be.`, String.raw`Then $\sin 2x \equiv \double$.`];
  const cells = sources.map((source) => ({ cell_type: "markdown", metadata: {}, source }));
  const notebook = { cells, metadata: {}, nbformat: 4, nbformat_minor: 4 };
  writeFileSync(join(FOLDER, "notes.ipynb"), JSON.stringify(notebook));
  await code.start();
  await code.open(FOLDER, "notes.md");
});
after(() => code.stop());

const seeWarning = (state) => code.see(".squiggly-warning", undefined, state);

async function seeImage() {
  const image = code.page.locator(".monaco-hover:visible img");
  await image.evaluate((element) => element.decode());
  assert.match(await image.getAttribute("src"), /^data:image\/svg\+xml/);
}

for (const name of ["notes.md", "notes.tex"]) {
  test(`the scenario in ${name}`, async () => {
    await code.switchTo(name);
    await seeWarning();
    await code.see(".view-line", "✓");
    await code.hover(1, COLUMN, "✗ False");
    await seeImage();
    await code.hover(7, COLUMN, "✓ Identity, proved in");
    await seeImage();

    await code.retry(async () => {
      await code.moveTo(1, COLUMN);
      // Moving the cursor starts a timer that asks for actions anew, and drops a menu still loading.
      await code.page.waitForTimeout(code.patience / 5);
      await code.press("Control+.");
      await code.see(".action-widget .monaco-list-row.focused");
    });
    await code.press("Enter");
    await seeWarning("detached");
    for (const [line, command, result] of [
      [3, "Simplify", "$1$"],
      [5, "Expand", /cos\sb/],
      [7, "Prove Identity", "aligned"],
    ]) {
      await code.retry(async () => {
        await code.moveTo(line, COLUMN);
        await code.command(`trigls: ${command}`);
        await code.see(".view-line", result);
      });
    }
    await code.see(".tab.active.dirty");
    await code.retry(async () => {
      await code.moveTo(1, 1);
      await code.press("Control+s");
      await code.see(".tab.active.dirty", undefined, "detached");
    });
  });
}

test("an unsaved file, before and after a restart", async () => {
  await code.press("Control+Alt+n");
  await code.see(".tab.active", "Untitled");
  await code.moveTo(1, 1);
  await code.page.keyboard.insertText(FALSE_IDENTITY);
  await seeWarning();
  await code.retry(() => code.command("trigls: Restart Server"));
  await code.hover(1, 4, "✗ False");
});

for (const name of ["other.jmd", "other.ptx", "other.Rnw", "other.rst", "other.xml"]) {
  test(`the warning in ${name}`, async () => {
    await code.switchTo(name);
    await code.see(`.monaco-editor[data-uri$="${name}"] .squiggly-warning`);
  });
}

test("a notebook's cell that uses the macro of another", async () => {
  await code.switchTo("notes.ipynb");
  await code.see(".markdown-cell-row");
  await code.retry(() => code.command("Notebook: Edit Cell"));
  await code.press("Escape", "ArrowDown");
  await code.retry(() => code.command("Notebook: Edit Cell"));
  await code.see(".markdown-cell-row .squiggly-warning");
});

test("a server that cannot start", async () => {
  writeSettings("Machine", { "trigls.server.path": join(FOLDER, "missing") });
  await code.open(FOLDER, "notes.md");
  await code.see(".notification-list-item", /could not start .*missing: there is no such file/);
});
