// Finding the server's program.

import { execFile } from "node:child_process";
import * as os from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

export const PATH_SETTING = "gramlens.server.path";

/** The manifest restricts this setting, so VS Code hides the value of an untrusted workspace. */
function configuredProgram(): string | undefined {
  const setting = vscode.workspace.getConfiguration().get<string>(PATH_SETTING)?.trim();
  if (!setting) {
    return undefined;
  }
  const home = os.homedir();
  const base = (vscode.workspace.isTrusted && vscode.workspace.workspaceFolders?.[0]?.uri.fsPath) || home;
  const expanded = setting.replace(/^~(?=[/\\])/, () => home).replaceAll("${workspaceFolder}", () => base);
  const isBareName = path.basename(expanded) === expanded;
  return isBareName ? expanded : path.resolve(base, expanded);
}

async function defect(program: string): Promise<string | undefined> {
  try {
    const { stdout } = await promisify(execFile)(program, ["--version"], { timeout: 30_000 });
    return stdout.startsWith("gramlens ") ? undefined : "is another program";
  } catch (failure) {
    return (failure as NodeJS.ErrnoException).code === "ENOENT" ? "was not found" : "cannot be run";
  }
}

/** Fails with the cause and the remedy. */
export async function findProgram(context: vscode.ExtensionContext): Promise<string> {
  const configured = configuredProgram();
  const bundled = context.asAbsolutePath(path.join("server", process.platform === "win32" ? "gramlens.exe" : "gramlens"));
  const program = configured ?? bundled;
  const problem = await defect(program);
  if (problem) {
    const remedy = configured
      ? `Correct the setting ${PATH_SETTING}, or clear it to use the server that comes with the extension.`
      : `Install the extension's package for ${process.platform}-${process.arch}, or set ${PATH_SETTING} to a gramlens of your own.`;
    throw new Error(`The gramlens server ${program} ${problem}. ${remedy}`);
  }
  return program;
}
