// Builds trigls.vsix with the server inside: a release build, or the one named by --server.
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const ROOT = join("..", "..");

const { values: options } = parseArgs({
  options: {
    server: { type: "string" },
    target: { type: "string", default: `${process.platform}-${process.arch}` },
    out: { type: "string", default: "trigls.vsix" },
  },
});

/** @returns {string} the path of the executable, wherever Cargo is set to put it */
function buildServer() {
  const report = execFileSync(
    "cargo",
    ["build", "--release", "--locked", "--message-format=json-render-diagnostics"],
    { cwd: ROOT, encoding: "utf8", maxBuffer: Infinity, stdio: ["ignore", "pipe", "inherit"] },
  );
  const messages = report.trim().split("\n").map((line) => JSON.parse(line));
  return messages.findLast((message) => message.executable).executable;
}

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["src/extension.ts"],
  outdir: "dist",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node18",
  external: ["vscode"],
});
const executable = options.target.startsWith("win32") ? "trigls.exe" : "trigls";
copyFileSync(options.server ?? buildServer(), join("dist", executable));
for (const licence of readdirSync(ROOT).filter((name) => name.startsWith("LICENSE"))) {
  copyFileSync(join(ROOT, licence), join("dist", licence));
}
await createVSIX({
  packagePath: options.out,
  target: options.target,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
