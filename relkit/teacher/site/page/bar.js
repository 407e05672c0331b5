// The bar above JupyterLite: it saves as the student types, and serves the hand-in buttons.

import { clearing, download, element } from "./common.js";
import site from "./course.js";
import { printReport } from "./report.js";

const { words } = site;
const SAVE_DELAY = 300; // milliseconds
const HOME = new URL("../index.html", import.meta.url).href;
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

const note = element("span", { role: "status" }, words.kept);
const bar = element("div", { id: "relkit-bar" }, element("a", { href: HOME }, words.allLabs), note);
document.body.append(bar);
new ResizeObserver(() => {
  document.body.style.setProperty("--relkit-bar", `${bar.offsetHeight}px`);
  dispatchEvent(new Event("resize"));
}).observe(bar);

function say(text = words.kept) {
  note.textContent = text;
  note.className = text === words.kept ? "" : "relkit-busy";
}

// Returns a function that saves now. Saves never overlap: one would take the other for a conflict.
function keepSaved(context) {
  let timer;
  let saving = Promise.resolve();
  const saveIfChanged = () => (context.model.dirty ? context.save() : null);
  const save = () => (saving = saving.then(saveIfChanged).catch(() => say(words.unsaved)));
  context.model.contentChanged.connect(() => {
    timer ??= setTimeout(() => {
      timer = null;
      saving = saving.then(() => context.save()).catch(() => say(words.unsaved));
    }, SAVE_DELAY);
  });
  document.addEventListener("visibilitychange", save);
  return save;
}

// As the grader does: a new Python, every cell from the top, and on past any error.
async function runAfresh(app, { content: notebook, sessionContext }) {
  if (note.textContent === words.working) return;
  say(words.working);
  await sessionContext.restartKernel();
  for (const [index, cell] of notebook.widgets.entries()) {
    if (cell.model.type !== "code") continue;
    notebook.deselectAll();
    notebook.activeCellIndex = index;
    await app.commands.execute("notebook:run-cell").catch(() => {});
  }
  const last = notebook.widgets.findLastIndex((c) => /hand_in\(/.test(c.model.sharedModel.source));
  await notebook.scrollToItem(last, "center");
  say();
}

async function tellOfStart(sessionContext) {
  // A kernel that cannot start tells of it only so, with its reason as a string.
  const fail = ({ reason }) => typeof reason === "string" && say(words.failed);
  addEventListener("unhandledrejection", fail);
  say(words.starting);
  while (sessionContext.session?.kernel?.connectionStatus !== "connected") await pause(100);
  await sessionContext.session.kernel.requestKernelInfo();
  removeEventListener("unhandledrejection", fail);
  say();
}

async function serve() {
  if (!new URLSearchParams(location.search).has("path")) return;
  while (!window.jupyterapp?.shell.currentWidget?.context) await pause(100);
  const app = window.jupyterapp;
  const panel = app.shell.currentWidget;
  const { context } = panel;
  await context.ready;
  clearing.onmessage = () => {
    context.dispose();
    location.replace(HOME);
  };
  if (!context.model.cells) return;

  const save = keepSaved(context);
  bar.firstChild.onclick = (event) => {
    event.preventDefault();
    save().then(() => location.assign(HOME));
  };
  const actions = {
    "relkit-check": () => runAfresh(app, panel),
    "relkit-download": () => download(context.path, JSON.stringify(context.model.toJSON(), null, 1)),
    "relkit-print": () => printReport(context.model.toJSON(), panel.content.rendermime),
  };
  bar.append(
    element("button", { className: "relkit-download" }, words.download),
    element("button", { className: "relkit-print" }, words.print),
  );
  // `lab.hand_in()` shows buttons of the same classes.
  document.addEventListener("click", ({ target }) => {
    for (const name of target.classList) if (Object.hasOwn(actions, name)) actions[name]();
  });
  navigator.storage?.persist?.();
  await tellOfStart(panel.sessionContext);
}

serve();
