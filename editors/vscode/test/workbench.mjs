// Real VS Code, served by code-server on a loopback port and driven through Chromium.
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { chromium } from "playwright-core";

const { CODE_SERVER, CHROMIUM, HOME, PATH, VSIX } = process.env;
const DATA = join(HOME, "vscode");
const QUIET = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "files.autoSave": "off",
  "files.defaultLanguage": "markdown",
  "git.enabled": false,
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export function writeSettings(scope, settings) {
  mkdirSync(join(DATA, scope), { recursive: true });
  writeFileSync(join(DATA, scope, "settings.json"), JSON.stringify({ ...QUIET, ...settings }));
}

export class Workbench {
  /** Installs the packaged extension, and starts the server and the browser. */
  async start() {
    const env = { PATH, HOME, EXTENSIONS_GALLERY: "{}" };
    const program = [CODE_SERVER, "--user-data-dir", DATA, "--extensions-dir", `${DATA}-extensions`];
    writeSettings("User", {});
    execFileSync(process.execPath, [...program, "--install-extension", VSIX], { env, stdio: "pipe" });

    const features = ["proxy", "telemetry", "update-check", "workspace-trust"];
    const flags = ["--bind-addr=127.0.0.1:0", "--auth=none", ...features.map((it) => `--disable-${it}`)];
    const stdio = ["ignore", "pipe", "ignore"];
    this.server = spawn(process.execPath, [...program, ...flags], { env, stdio, detached: true });
    // It has a process group of its own, which no signal to ours would reach.
    process.once("exit", () => this.server.exitCode ?? process.kill(-this.server.pid));
    process.once("SIGTERM", () => process.exit(1));
    this.address = await new Promise((resolve, reject) => {
      this.server.on("exit", () => reject(new Error("code-server exited")));
      this.server.stdout.on("data", (line) => {
        const address = /listening on (http:\S+)/.exec(line)?.[1];
        if (address) resolve(address);
      });
    });

    const offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";
    const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", offline];
    this.browser = await chromium.launch({ executablePath: CHROMIUM, args });
  }

  async stop() {
    await this.browser?.close();
    this.server?.stdout.destroy();
    this.server?.unref();
  }

  /** Opens a new window on one file. */
  async open(folder, name, pageOptions = {}) {
    await this.page?.close();
    this.page = await this.browser.newPage(pageOptions);
    this.page.setDefaultTimeout(60_000);
    const url = new URL(this.address);
    const file = `vscode-remote://${url.host}${join(folder, name)}`;
    url.searchParams.set("folder", folder);
    url.searchParams.set("payload", JSON.stringify([["openFile", file]]));
    await this.page.goto(url.href);
  }

  async switchTo(name) {
    await this.page.locator(".explorer-item", { hasText: name }).dblclick();
    await this.see(".tab.active", name);
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Waits for an element; briefly, inside `retry`. */
  see(selector, hasText, state = "attached") {
    const timeout = this.patience;
    return this.page.locator(selector, { hasText }).first().waitFor({ state, timeout });
  }

  /** Under load VS Code drops a popup now and then, so steps that open one are tried again. */
  async retry(step) {
    try {
      for (this.patience = 8000; ; this.patience *= 2) {
        try {
          await this.press("Escape");
          return await step();
        } catch (error) {
          if (this.patience > 30_000) throw error;
          const messages = await this.page.locator(".notification-list-item").allInnerTexts();
          console.log("trying again:", error.message.replace(/\s+/g, " "), ...messages);
        }
      }
    } finally {
      this.patience = undefined;
    }
  }

  async command(title) {
    await this.press("F1");
    await this.see(".quick-input-box input:focus");
    await this.page.keyboard.insertText(title);
    const row = this.page.locator(".quick-input-list .monaco-list-row", { hasText: title });
    await row.first().click({ timeout: this.patience });
  }

  async moveTo(line, column) {
    await this.page.locator(".view-line").first().click({ timeout: this.patience });
    const steps = (count, key) => Array(count - 1).fill(key);
    await this.press("Control+Home", ...steps(line, "ArrowDown"), ...steps(column, "ArrowRight"));
    await this.see(".statusbar-item", `Ln ${line}, Col ${column}`);
  }

  hover(line, column, text) {
    return this.retry(async () => {
      await this.moveTo(line, column);
      await this.press("Control+k", "Control+i");
      await this.see(".monaco-hover:visible", text);
    });
  }
}
