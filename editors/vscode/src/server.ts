import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { promisify } from "node:util";

import * as vscode from "vscode";
import { DidChangeConfigurationNotification, LanguageClient } from "vscode-languageclient/node";

import { chosenExecutable, serverSettings } from "./settings";

/** The server tells PreTeXt from other XML. */
const LANGUAGES = [
  "markdown",
  "latex",
  "tex",
  "quarto",
  "rmd",
  "mdx",
  "juliamarkdown",
  "rsweave",
  "restructuredtext",
  "pretext",
  "xml",
];
/** These have a language only where another extension gives them one. */
const FILES = { scheme: "file", pattern: "**/*.{ptx,Rnw,rnw}" };
/** Not `git` and the like: the old side of a diff needs no warnings. */
const SCHEMES = ["file", "untitled", "vscode-notebook-cell"];

/** The trigls process, and the client that talks to it. */
export class Server {
  private client: LanguageClient | undefined;
  /** Starts and stops take turns, so that two quick restarts leave one server. */
  private turn: Promise<void> = Promise.resolve();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly output: vscode.OutputChannel,
  ) {}

  restart(): Promise<void> {
    this.turn = this.stop().then(() => this.start());
    return this.turn;
  }

  stop(): Promise<void> {
    this.turn = this.turn
      .then(() => this.client?.dispose())
      .catch((error: unknown) => {
        this.output.appendLine(`The server did not stop cleanly: ${String(error)}`);
      });
    return this.turn;
  }

  async sendSettings(): Promise<void> {
    await this.turn;
    if (this.client?.isRunning()) {
      const settings = { trigls: serverSettings() };
      await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings });
    }
  }

  private async start(): Promise<void> {
    this.client = undefined;
    const command = this.executable();
    try {
      // This fails with one plain reason, where the client would show several vague ones.
      const { stdout } = await promisify(execFile)(command, ["--version"], { timeout: 30_000 });
      this.output.appendLine(`${stdout.trim()} at ${command}`);
      this.client = this.newClient(command);
      await this.client.start();
    } catch (error) {
      void reportFailure(command, error);
    }
  }

  private executable(): string {
    const bundled = process.platform === "win32" ? "dist/trigls.exe" : "dist/trigls";
    const chosen = chosenExecutable().replace(/^~(?=[/\\])/, () => homedir());
    return chosen === "" ? this.context.asAbsolutePath(bundled) : chosen;
  }

  private newClient(command: string): LanguageClient {
    return new LanguageClient(
      "trigls",
      { command, args: ["--stdio"] },
      {
        documentSelector: [
          ...LANGUAGES.flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme }))),
          FILES,
        ],
        outputChannel: this.output,
        initializationOptions: serverSettings,
        middleware: { workspace: { configuration: ({ items }) => items.map(serverSettings) } },
      },
    );
  }
}

async function reportFailure(command: string, error: unknown): Promise<void> {
  const isMissing = error instanceof Error && "code" in error && error.code === "ENOENT";
  const reason = isMissing ? "there is no such file" : String(error);
  const message = `trigls could not start ${command}: ${reason}.`;
  if (await vscode.window.showErrorMessage(message, "Choose Another Executable")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "trigls.server.path");
  }
}
