import * as vscode from "vscode";

/** The settings that concern the extension alone, which the server would refuse. */
const OWN_KEYS = ["server", "trace"];

/** The `trigls` settings, and the theme that the images in a hover must be legible on. */
export function serverSettings(): Record<string, unknown> {
  const all = vscode.workspace.getConfiguration().get<Record<string, unknown>>("trigls", {});
  const shared = Object.entries(all).filter(([key]) => !OWN_KEYS.includes(key));
  const { Light, HighContrastLight } = vscode.ColorThemeKind;
  const isLight = [Light, HighContrastLight].includes(vscode.window.activeColorTheme.kind);
  return { ...Object.fromEntries(shared), theme: isLight ? "light" : "dark" };
}

export function chosenExecutable(): string {
  return vscode.workspace.getConfiguration("trigls").get("server.path", "");
}
