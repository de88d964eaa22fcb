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
export async function showError(message: string, ...cures: vscode.Command[]): Promise<void> {
  const cure = await vscode.window.showErrorMessage(withoutLinks(message), ...cures);
  if (cure) {
    await vscode.commands.executeCommand(cure.command, ...((cure.arguments ?? []) as unknown[]));
  }
}
