// Messages to the user.

import * as vscode from "vscode";

export function reason(failure: unknown): string {
  return failure instanceof Error ? failure.message : String(failure);
}

/** Notifications turn `[text](target)` into a link, and a message may quote the grammar. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}

/** Shows an error with buttons, each of which runs a command. */
export async function showError(message: string, ...remedies: vscode.Command[]): Promise<void> {
  const remedy = await vscode.window.showErrorMessage(withoutLinks(message), ...remedies);
  if (remedy) {
    await vscode.commands.executeCommand(remedy.command, ...((remedy.arguments ?? []) as unknown[]));
  }
}
