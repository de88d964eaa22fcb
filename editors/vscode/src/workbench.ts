// The workbench page beside its grammar; docs/workbench.md describes their messages.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

import type { Closings } from "./closing";
import { runExport, saveExport } from "./export";
import { activeGrammar, beside, columnOf, fileName } from "./languages";
import { reason, withoutLinks } from "./messages";
import { fromPage, fromServer, type PagePosition, toPage } from "./places";
import type { Conflict, Export, ExportRequest, Method } from "./protocol";
import type { Server } from "./server";

type FromPage =
  | { type: "ready" }
  | ({ type: "reveal"; endLine: number; endColumn: number } & PagePosition)
  | { type: "request"; start: string | null; method: Method | null }
  | { type: "ask"; id: number; request: ExportRequest }
  | { type: "edit"; edits: [place: [number, number, number, number], text: string][] }
  | { type: "save"; name: string; content: string };

type ToPage =
  | { type: "grammar"; data: string }
  | { type: "problem"; message: string }
  | { type: "answer"; id: number; result?: Export; error?: string }
  | ({ type: "cursor" } & PagePosition)
  | ({ type: "conflict"; method: Method } & PagePosition);

/** What the user picked in the page. */
type Choice = Pick<ExportRequest, "method" | "start">;

/** A large grammar's data is megabytes, so it waits for a pause in the typing. */
const PAUSE_MS = 200;

function title(document: vscode.TextDocument): string {
  return `Workbench: ${fileName(document)}`;
}

class Workbench {
  private choice: Choice = {};
  private isStale = false;
  private timer?: NodeJS.Timeout;
  private refreshing?: vscode.CancellationTokenSource;
  private markReady = (): void => {};
  private readonly ready = new Promise<void>((resolve) => (this.markReady = resolve));
  private isClosed = false;
  /** That of the text in which the page's fixes were found. */
  private versionShown: number;

  constructor(
    private readonly server: Server,
    public document: vscode.TextDocument,
    private versionInPage: number,
    readonly panel: vscode.WebviewPanel,
  ) {
    this.versionShown = versionInPage;
    const listeners = vscode.Disposable.from(
      panel.webview.onDidReceiveMessage((message: FromPage) =>
        this.receive(message).catch((failure) => vscode.window.showErrorMessage(withoutLinks(reason(failure)))),
      ),
      panel.onDidChangeViewState(() => this.isStale && this.refreshSoon()),
      server.onStatus(({ uri }) => vscode.Uri.parse(uri).toString() === this.document.uri.toString() && this.refreshSoon()),
      vscode.window.onDidChangeTextEditorSelection(() => this.followCursor()),
    );
    panel.onDidDispose(() => {
      this.isClosed = true;
      this.cancelRefresh();
      listeners.dispose();
    });
  }

  /** Goes on with the file that its untitled grammar was saved as. */
  moveTo(document: vscode.TextDocument): void {
    [this.document, this.versionInPage] = [document, NaN];
    this.panel.title = title(document);
    this.refreshSoon();
  }

  async showConflict(position: vscode.Position, method: Method): Promise<void> {
    await this.ready;
    if (this.isStale) {
      await this.refresh();
    }
    this.send({ type: "conflict", method, ...toPage(this.document, position) });
  }

  private get editor(): vscode.TextEditor | undefined {
    return vscode.window.visibleTextEditors.find((editor) => editor.document === this.document);
  }

  private send(message: ToPage): void {
    if (!this.isClosed) {
      void this.panel.webview.postMessage(message);
    }
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.type) {
      case "ready":
        // The page starts from the text of its making, also when VS Code loads it anew in another window.
        this.versionShown = this.versionInPage;
        if (this.document.version !== this.versionInPage) {
          await this.refresh();
        }
        this.markReady();
        return this.followCursor();
      case "request":
        this.choice = { start: message.start || undefined, method: message.method ?? undefined };
        return this.refresh();
      case "ask":
        return this.server.execute("export", this.document, message.request).then(
          (result) => this.send({ type: "answer", id: message.id, result }),
          (failure) => this.send({ type: "answer", id: message.id, error: reason(failure) }),
        );
      case "edit":
        return this.edit(message.edits);
      case "save":
        return void (await saveExport(this.document, message.name, message.content));
      case "reveal":
        await vscode.window.showTextDocument(this.document, {
          viewColumn: columnOf(this.document) ?? vscode.ViewColumn.One,
          selection: new vscode.Range(
            fromPage(this.document, message),
            fromPage(this.document, { line: message.endLine, column: message.endColumn }),
          ),
        });
    }
  }

  private async edit(edits: Extract<FromPage, { type: "edit" }>["edits"]): Promise<void> {
    if (this.document.version !== this.versionShown) {
      throw new Error("The text has changed since this fix was found. Try again in a moment.");
    }
    const edit = new vscode.WorkspaceEdit();
    const position = (line: number, column: number): vscode.Position => fromPage(this.document, { line, column });
    for (const [[line, column, endLine, endColumn], text] of edits) {
      edit.replace(this.document.uri, new vscode.Range(position(line, column), position(endLine, endColumn)), text);
    }
    await vscode.workspace.applyEdit(edit);
  }

  private followCursor(): void {
    if (this.editor) {
      this.send({ type: "cursor", ...toPage(this.document, this.editor.selection.start) });
    }
  }

  private cancelRefresh(): void {
    clearTimeout(this.timer);
    this.refreshing?.cancel();
  }

  private refreshSoon(): void {
    this.isStale = true;
    this.cancelRefresh();
    if (this.panel.visible) {
      this.timer = setTimeout(() => void this.refresh(), PAUSE_MS);
    }
  }

  private async refresh(): Promise<void> {
    this.cancelRefresh();
    const { token } = (this.refreshing = new vscode.CancellationTokenSource());
    const { version } = this.document;
    const request = { view: "report", format: "json", live: true, ...this.choice };
    const message = await this.server.execute("export", this.document, request, token).then(
      ({ content }): ToPage => ({ type: "grammar", data: content }),
      (failure): ToPage => ({ type: "problem", message: reason(failure) }),
    );
    if (!token.isCancellationRequested) {
      [this.isStale, this.versionShown] = [false, message.type === "grammar" ? version : NaN];
      this.send(message);
      this.followCursor();
    }
  }
}

export class Workbenches {
  private readonly byDocument = new Map<vscode.TextDocument, Promise<Workbench | undefined>>();

  constructor(
    private readonly server: Server,
    closings: Closings,
  ) {
    closings.onClose(async ({ document, successor }) => {
      const workbench = await this.byDocument.get(document);
      if (workbench && successor && !this.byDocument.has(successor)) {
        this.byDocument.delete(document);
        this.byDocument.set(successor, Promise.resolve(workbench));
        workbench.moveTo(successor);
      } else {
        workbench?.panel.dispose();
      }
    });
  }

  /** A menu passes the document's URI, and a lens or an action its conflict. */
  async open(target?: vscode.Uri | Conflict): Promise<void> {
    if (!target || target instanceof vscode.Uri) {
      await this.reveal(target ? await vscode.workspace.openTextDocument(target) : activeGrammar().document);
      return;
    }
    const [uri, position] = fromServer(target);
    const workbench = await this.reveal(await vscode.workspace.openTextDocument(uri));
    await workbench?.showConflict(position, target.method);
  }

  private async reveal(document: vscode.TextDocument): Promise<Workbench | undefined> {
    const opening = this.byDocument.get(document) ?? this.create(document);
    this.byDocument.set(document, opening);
    let workbench: Workbench | undefined;
    try {
      workbench = await opening;
      workbench?.panel.reveal(undefined, true);
      return workbench;
    } finally {
      if (!workbench) {
        this.byDocument.delete(document);
      }
    }
  }

  private async create(document: vscode.TextDocument): Promise<Workbench | undefined> {
    const { version } = document;
    const page = await runExport(this.server, document, { view: "report", format: "html", live: true });
    if (!page) {
      return undefined;
    }
    const panel = vscode.window.createWebviewPanel(
      "gramlens.workbench",
      title(document),
      { viewColumn: beside(document), preserveFocus: true },
      { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true, enableFindWidget: true },
    );
    const workbench = new Workbench(this.server, document, version, panel);
    panel.onDidDispose(() => this.byDocument.delete(workbench.document));
    // The page's content security policy admits only the script and the style that carry this nonce.
    panel.webview.html = page.content.replaceAll("GRAMLENS_NONCE", randomUUID());
    return workbench;
  }
}
