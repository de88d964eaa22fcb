// Real VS Code, as code-server in Chromium, with the extension installed from its package.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

/** On a busy machine the first squiggle has taken half a minute. */
const PATIENCE_MS = 120_000;

const QUIET = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.reduceMotion": "on",
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "editor.cursorBlinking": "solid",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
};

const FOLDERS_ON_PATH = (process.env.PATH ?? "").split(path.delimiter);

/** @param {string} program */
export function folderOnPath(program) {
  const folder = FOLDERS_ON_PATH.find((candidate) => fs.existsSync(path.join(candidate, program)));
  if (!folder) {
    throw new Error(`${program} is not on PATH; scripts/test installs it`);
  }
  return folder;
}

/**
 * Tries until it succeeds.
 * @template T
 * @param {() => T | Promise<T>} attempt
 * @returns {Promise<T>}
 */
export async function eventually(attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (failure) {
      if (Date.now() > deadline) {
        throw failure;
      }
      await sleep(100);
    }
  }
}

/** The folders of one VS Code, all inside `root`, whose path has no spaces. */
export class Installation {
  /** @param {string} root */
  constructor(root) {
    this.root = root;
    this.workspace = path.join(root, "grammars");
    this.extensions = path.join(root, "extensions");
    this.write(path.join(root, "data/User/settings.json"), JSON.stringify(QUIET));
    /** @type {Record<string, unknown>} */
    this.settings = {};
    this.configure({});
  }

  /**
   * @param {string} name
   * @param {string} content
   */
  write(name, content) {
    const file = path.resolve(this.workspace, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
  }

  /**
   * Changes the machine's settings, since code-server does not watch the user's file.
   * @param {Record<string, unknown>} settings
   */
  configure(settings) {
    Object.assign(this.settings, settings);
    this.write(path.join(this.root, "data/Machine/settings.json"), JSON.stringify(this.settings));
  }

  /** @param {string[]} flags */
  #codeServer(flags) {
    const withoutGramlens = FOLDERS_ON_PATH.filter((folder) => !fs.existsSync(path.join(folder, "gramlens")));
    // code-server needs the Node that came with it.
    const PATH = [folderOnPath("code-server"), ...withoutGramlens].join(path.delimiter);
    const env = { PATH, HOME: this.root, EXTENSIONS_GALLERY: "{}" };
    return { args: ["--user-data-dir", path.join(this.root, "data"), "--extensions-dir", this.extensions, ...flags], env };
  }

  /** @param {string} vsix */
  install(vsix) {
    const { args, env } = this.#codeServer(["--install-extension", vsix]);
    execFileSync("code-server", args, { env });
  }

  /**
   * Opens a window on a file of the workspace.
   * @param {string} file
   * @param {{trusted?: boolean} & import("playwright-core").BrowserContextOptions} [options]
   */
  async launch(file, { trusted = true, ...view } = {}) {
    const flags = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-telemetry", "--disable-update-check"];
    const { args, env } = this.#codeServer([...flags, "--disable-proxy", ...(trusted ? ["--disable-workspace-trust"] : [])]);
    // Its children outlive it, so it gets a process group that can be ended as a whole.
    const server = spawn("code-server", args, { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
    await once(server, "spawn");
    process.once("exit", () => process.kill(-Number(server.pid), "SIGKILL"));
    process.once("SIGTERM", () => process.exit(1));
    let log = "";
    server.stdout.on("data", (text) => (log += text));
    const browser = await chromium.launch({
      executablePath: path.join(folderOnPath("chromium"), "chromium"),
      args: ["--disable-quic", "--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const host = await eventually(() => log.match(/listening on http:\/\/([\d.:]+)/)?.[1] ?? Promise.reject(new Error(log)));
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, locale: "en-US", ...view });
    page.setDefaultTimeout(PATIENCE_MS);
    const payload = JSON.stringify([["openFile", `vscode-remote://${host}${path.join(this.workspace, file)}`]]);
    await page.goto(`http://${host}/?${new URLSearchParams({ folder: this.workspace, payload })}`);
    return new Window(page);
  }
}

/** What a user does in a window. */
export class Window {
  /** @param {import("playwright-core").Page} page */
  constructor(page) {
    this.page = page;
    this.keyboard = page.keyboard;
    this.editor = page.locator(".editor-instance .monaco-editor").first();
    this.lines = this.editor.locator(".view-lines").first();
    this.conflicts = this.editor.locator(".squiggly-warning");
    this.verdict = page.locator('[id="gramlens.gramlens.verdict"]');
    this.workbench = page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  /**
   * Waits for the quick input with this placeholder, and picks the row that has this label.
   * @param {string | RegExp} placeholder
   * @param {string} label
   * @param {string} [prefix]
   */
  async pick(placeholder, label, prefix = "") {
    const widget = this.page.locator(".quick-input-widget");
    await widget.getByPlaceholder(placeholder).fill(prefix + label);
    await widget.locator(".label-name").getByText(label, { exact: true }).first().click();
  }

  /** @param {string} title */
  async command(title) {
    await this.keyboard.press("F1");
    await this.pick(/name of a command|Search files/, title, ">");
  }

  /** @param {string} name */
  async open(name) {
    await this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick();
    await this.page.locator(`.editor-instance .monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  /**
   * @param {number} line
   * @param {number} column
   */
  async goTo(line, column) {
    // A webview reports its focus late, and so can take it back.
    await eventually(async () => {
      await this.editor.locator("textarea, .native-edit-context").first().focus();
      await this.keyboard.press("Control+g");
      await this.page.locator(".quick-input-box input").fill(`:${line}:${column}`, { timeout: 2000 });
      await this.page.locator(".quick-input-list").getByText(new RegExp(`line ${line}\\b`)).waitFor({ timeout: 2000 });
    });
    await this.keyboard.press("Enter");
    await this.statusBarShows(`Ln ${line}, Col ${column}`);
  }

  /** @param {string | RegExp} text */
  async statusBarShows(text) {
    await this.page.locator(".statusbar-item", { hasText: text }).first().waitFor();
  }

  /**
   * Opens the hover at the cursor until it has this text, which may come with a later diagnostic.
   * @param {string | RegExp} text
   */
  async hover(text) {
    const hover = this.page.locator(".monaco-hover:not(.hidden)", { hasText: text }).first();
    await this.#pressUntil(["Escape", "Control+k", "Control+i"], hover);
    return hover;
  }

  /**
   * Opens the light bulb's menu until it has this entry.
   * @param {string | RegExp} title
   */
  async action(title) {
    const action = this.page.locator(".action-widget .monaco-list-row.action", { hasText: title }).first();
    await this.#pressUntil(["Escape", "Control+."], action);
    return action;
  }

  /**
   * @param {string[]} keys
   * @param {import("playwright-core").Locator} wanted
   */
  async #pressUntil(keys, wanted) {
    await eventually(async () => {
      for (const key of keys) {
        await this.keyboard.press(key);
      }
      await wanted.waitFor({ timeout: 8000 });
    });
  }

  /**
   * Takes the steps in order, and ends the process. A failure leaves a picture.
   * @param {Record<string, () => Promise<void>>} steps
   */
  async follow(steps) {
    for (const [name, step] of Object.entries(steps)) {
      try {
        await step();
        console.log(`ok ${name} (${process.uptime().toFixed()} s)`);
      } catch (failure) {
        const picture = path.join(import.meta.dirname, "../../../target/vscode-failure.png");
        await this.page.screenshot({ path: picture });
        console.error(`FAILED ${name}; see ${picture}\n`, failure);
        process.exit(1);
      }
    }
    process.exit(0);
  }

  /** @param {string | RegExp} text */
  notification(text) {
    return this.page.locator(".notification-list-item", { hasText: text }).first();
  }
}
