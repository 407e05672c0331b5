// The first page's list of saved work. It reads JupyterLite's own database, without starting it.

import { clearing, download, element } from "./common.js";
import site from "./course.js";

const { words } = site;
const DATABASE = `JupyterLite Storage - ${new URL("..", import.meta.url).pathname}`;
const byId = (id) => document.getElementById(id);
const linkTo = (path) => `notebooks/index.html?path=${encodeURIComponent(path)}`;

const result = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

// Runs `act` on each of the database's stores that `isWanted`, and waits until that is stored.
async function inStores(act, isWanted = (name) => name === "files") {
  const opening = indexedDB.open(DATABASE);
  opening.onupgradeneeded = () => opening.result.createObjectStore("files");
  const database = await result(opening);
  try {
    const names = [...database.objectStoreNames].filter(isWanted);
    const transaction = database.transaction(names, "readwrite");
    const requests = names.map((name) => act(transaction.objectStore(name)));
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    return requests[0].result;
  } finally {
    database.close();
  }
}

const savedFiles = () => inStores((store) => store.getAll());

function contentOf({ format, content }) {
  if (format === "base64") return Uint8Array.from(atob(content), (c) => c.charCodeAt(0));
  return format === "json" ? JSON.stringify(content, null, 1) : content;
}

async function list() {
  const files = (await savedFiles()).filter((file) => file.type !== "directory");
  const rows = files.map((file) => {
    const when = new Date(file.last_modified).toLocaleString(document.documentElement.lang);
    const href = file.type === "notebook" ? linkTo(file.path) : "tree/index.html";
    const onclick = () => download(file.path, contentOf(file));
    const link = element("a", { href }, file.path, element("small", {}, when));
    return element("li", {}, link, element("button", { onclick }, words.download));
  });
  byId("saved").replaceChildren(...(rows.length ? rows : [words.nothing]));
}

// Never over saved work: a name that is taken gets a number.
async function bring(file) {
  const content = await file.text().then(JSON.parse).catch(() => null);
  if (!Array.isArray(content?.cells)) throw new Error(`${file.name}: ${words.notNotebook}`);
  const taken = (await savedFiles()).map((each) => each.path);
  const stem = file.name.replace(/(\.ipynb)?(\.json|\.txt)?$/i, "").replace(/[%#?:/\\]/g, "_");
  let path = `${stem}.ipynb`;
  for (let n = 2; taken.includes(path); n++) path = `${stem} (${n}).ipynb`;
  const now = new Date().toISOString();
  const kind = { type: "notebook", format: "json", mimetype: "application/json", writable: true };
  const model = { name: path, path, content, size: file.size, created: now, last_modified: now };
  await inStores((store) => store.add({ ...kind, ...model }, path));
  location.href = linkTo(path);
}

async function clear() {
  if (!confirm(words.confirm)) return;
  clearing.postMessage("leave");
  await inStores((store) => store.clear(), () => true);
  await list();
}

const told = (work) => work.catch((error) => (byId("problem").textContent = error.message));

byId("bring").onclick = () => byId("file").click();
byId("file").onchange = ({ target }) => told(bring(target.files[0])).then(() => (target.value = ""));
byId("clear").onclick = () => told(clear());
for (const event of ["pageshow", "focus"]) addEventListener(event, () => told(list()));
told(list());
