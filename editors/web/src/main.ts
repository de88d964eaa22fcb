// The start of the playground, and which project an address stands for.

import { mount } from "workbench/frame.js";
import { button } from "workbench/parts/dom.js";
import { choices, restore } from "workbench/state.js";
import { themeButton } from "workbench/theme.js";

import { createBars } from "./bars";
import { showGallery, showOpen, showShare } from "./dialogs";
import { Engine } from "./engine";
import { acceptDrops, download, pickFiles, saveFile } from "./files";
import { projectOfExample } from "./gallery";
import { projectIn } from "./link";
import { notify, part, wirePanes } from "./page";
import { Session } from "./session";
import { allKept, attempt, type Kept, load, newId } from "./storage";

const THEME_KEY = "gramlens/theme";

const engine = new Engine();
const session = new Session(engine, () => drawBars());
const drawBars = createBars(session);
let hasOpened = false;

/** An entry of the browser's history knows its project. A new one is a share link, a deep link or a plain visit. */
async function route(): Promise<void> {
  const id = (history.state as { project?: string } | null)?.project;
  const fragment = location.hash.slice(1);
  const isDeepLink = fragment.startsWith("view=");
  let kept: Kept | undefined = id === session.kept.id ? session.kept : id === undefined ? undefined : load(id);
  // After a reload the stored choices are the newer ones.
  const followsAddress = isDeepLink && (hasOpened || !kept);
  if (!kept && fragment && !isDeepLink) {
    try {
      kept = { id: newId(), project: await projectIn(fragment) };
    } catch (error) {
      notify(`${(error as Error).message} Nothing of yours was changed.`);
    }
  }
  kept ??= hasOpened ? session.kept : (allKept().at(0) ?? { id: newId(), project: projectOfExample() });
  if (kept !== session.kept) session.open(kept);
  hasOpened = true;
  history.replaceState({ project: session.kept.id }, "");
  if (!followsAddress) return;
  const next = session.address.read(choices);
  session.chose(next, false);
  restore(next);
}

function wireCommands(): void {
  const theme = attempt(() => localStorage.getItem(THEME_KEY));
  part("commands").append(
    button(".quiet", "Examples", () => showGallery(session)),
    button(".quiet", "Open", () => showOpen(session), { title: "Ctrl+O opens files" }),
    button(".quiet", "Save", () => saveFile(session), { title: "Download this file (Ctrl+S)" }),
    button(".primary", "Share", () => void showShare(session)),
  );
  part("top").append(
    themeButton(theme ? theme === "dark" : null, (isDark) =>
      attempt(() => localStorage.setItem(THEME_KEY, isDark ? "dark" : "light")),
    ),
  );
  window.addEventListener("keydown", (event) => {
    const command = (event.ctrlKey || event.metaKey) && { s: saveFile, o: pickFiles }[event.key];
    if (!command) return;
    event.preventDefault();
    command(session);
  });
}

wirePanes();
wireCommands();
acceptDrops(session);
mount(part("views"), {
  chose: (next, isJump) => session.chose(next, isJump),
  reveal: (_, place) => session.reveal(place),
  request: () => session.analyse(),
  engine: {
    ask: (request) =>
      engine.ask("export", { file: session.project.grammar, request, start: choices.start, searches: true }),
    edit: (edits) => session.edit(edits),
    save: download,
  },
  buttons: [],
});
window.addEventListener("popstate", () => void route());
engine.load().catch((error: Error) => notify(`The engine could not be loaded: ${error.message}`));
void engine.ask("about", {}).then((about) => {
  session.about = about;
  drawBars();
});
void route();
