// The life of the language server, and requests to it.

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";

import { SCRIPT, SELECTOR } from "./languages";
import { reason, showError } from "./messages";
import { findProgram, PATH_SETTING } from "./program";
import { CAPABILITIES, type Commands, type Status } from "./protocol";

const RESTART = { title: "Restart Server", command: "gramlens.restartServer" };
const SHOW_LOG = { title: "Show Log", command: "gramlens.showLog" };
const OPEN_SETTING = { title: "Open Setting", command: "workbench.action.openSettings", arguments: [PATH_SETTING] };

/** A second crash within this time is not answered by another restart. */
const CRASH_MEMORY_MS = 3 * 60_000;

/** In a script these are the JavaScript server's. VS Code would ask the user to choose between two formatters. */
const NOT_FOR_SCRIPTS = /^textDocument\/(formatting|rangeFormatting|semanticTokens|foldingRange)$/;

class Client extends lsp.LanguageClient {
  override registerFeature(feature: lsp.StaticFeature | lsp.DynamicFeature<unknown>): void {
    if ("registrationType" in feature && NOT_FOR_SCRIPTS.test(feature.registrationType.method)) {
      const initialize = feature.initialize.bind(feature);
      const others = SELECTOR.filter((filter) => filter !== SCRIPT);
      feature.initialize = (capabilities) => initialize(capabilities, others);
    }
    super.registerFeature(feature);
  }

  protected override fillInitializeParams(params: lsp.InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { gramlens: CAPABILITIES };
  }
}

/** The server asks for another program to show its diagram, but VS Code can do that itself. */
async function showDocument({ uri }: lsp.ShowDocumentParams): Promise<lsp.ShowDocumentResult> {
  await vscode.commands.executeCommand("vscode.open", vscode.Uri.parse(uri), vscode.ViewColumn.Beside);
  return { success: true };
}

export class Server {
  readonly log = vscode.window.createOutputChannel("gramlens", { log: true });
  private readonly statuses = new vscode.EventEmitter<Status>();
  private readonly availability = new vscode.EventEmitter<boolean>();
  readonly onStatus = this.statuses.event;
  readonly onAvailability = this.availability.event;
  /** Absent until the first grammar is opened. It gives nothing if the start failed. */
  private client?: Promise<Client | undefined>;
  private lastCrash = -Infinity;

  constructor(private readonly context: vscode.ExtensionContext) {}

  ensureStarted(): void {
    this.client ??= this.start();
  }

  restart(): void {
    this.client = this.stop().then(() => this.start());
  }

  async stop(): Promise<void> {
    const client = await this.client;
    if (client?.isRunning()) {
      await client.dispose().catch((failure) => this.log.warn(reason(failure)));
    }
  }

  async execute<Name extends keyof Commands>(
    name: Name,
    document: vscode.TextDocument,
    argument: Commands[Name][0],
    cancellation?: vscode.CancellationToken,
  ): Promise<Commands[Name][1]> {
    const client = await this.client;
    if (!client?.isRunning()) {
      throw new Error('The gramlens server is not running. Start it with "gramlens: Restart Server".');
    }
    const params = { command: `gramlens.${name}`, arguments: [{ uri: document.uri.toString(), ...argument }] };
    return (await client.sendRequest(lsp.ExecuteCommandRequest.type, params, cancellation)) as Commands[Name][1];
  }

  private async start(): Promise<Client | undefined> {
    try {
      const client = new Client("gramlens", { command: await findProgram(this.context), args: ["lsp"] }, this.options());
      client.onNotification("gramlens/status", (status: Status) => this.statuses.fire(status));
      this.availability.fire(true);
      await client.start();
      return client;
    } catch (failure) {
      this.availability.fire(false);
      void showError(reason(failure), OPEN_SETTING, RESTART);
      return undefined;
    }
  }

  private options(): lsp.LanguageClientOptions {
    return {
      documentSelector: SELECTOR,
      outputChannel: this.log,
      initializationOptions: () => vscode.workspace.getConfiguration().get("gramlens"),
      synchronize: { configurationSection: "gramlens" },
      revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
      middleware: { window: { showDocument } },
      errorHandler: {
        error: () => ({ action: lsp.ErrorAction.Continue, handled: true }),
        closed: () => ({ action: this.answerCrash(), handled: true }),
      },
    };
  }

  private answerCrash(): lsp.CloseAction {
    const isRepeated = Date.now() - this.lastCrash < CRASH_MEMORY_MS;
    this.lastCrash = Date.now();
    if (!isRepeated) {
      void showError("The gramlens server crashed and was restarted. The log may say why.", SHOW_LOG);
      return lsp.CloseAction.Restart;
    }
    this.availability.fire(false);
    const remedy = "Close the grammar that you opened or edited last, then restart the server.";
    void showError(`The gramlens server crashed again. ${remedy}`, RESTART, SHOW_LOG);
    return lsp.CloseAction.DoNotRestart;
  }
}
