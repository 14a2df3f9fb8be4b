import * as vscode from "vscode";

import { Server } from "./server";

/** Each is a command, and the last part of a kind of code action. */
const OPERATIONS = ["simplify", "expand", "factor", "reduce", "prove", "solve"];

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel("trigls");
  const server = new Server(context, output);
  running = server;
  context.subscriptions.push(
    output,
    vscode.commands.registerCommand("trigls.restart", () => server.restart()),
    ...OPERATIONS.map((operation) =>
      vscode.commands.registerCommand(`trigls.${operation}`, () => applyAtCursor(operation)),
    ),
    vscode.window.onDidChangeActiveColorTheme(() => server.sendSettings()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("trigls.server.path")) {
        await server.restart();
      } else if (change.affectsConfiguration("trigls")) {
        await server.sendSettings();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

async function applyAtCursor(operation: string): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (editor === undefined) {
    return;
  }
  const { document, selection } = editor;
  const version = document.version;
  const [action] = await vscode.commands.executeCommand<vscode.CodeAction[]>(
    "vscode.executeCodeActionProvider",
    document.uri,
    selection,
    `refactor.rewrite.${operation}`,
  );
  if (action?.edit === undefined) {
    void vscode.window.showInformationMessage(`trigls found nothing to ${operation} here.`);
  } else if (document.version === version) {
    await vscode.workspace.applyEdit(action.edit);
  }
}
