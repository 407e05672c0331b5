// The short report of `relkit report --short`, for the browser to print or save as a PDF.
// Like that one, it reads the notebook's outputs and runs nothing.

import { element } from "./common.js";
import site from "./course.js";

const { words } = site;
const BLANK = "_".repeat(24);
const WIDGET = "application/vnd.jupyter.widget-view+json";
const ASIDE = /lab\.(check|hint|practice|progress|hand_in|assignment)\(|problem\.check\(/;
const text = (lines) => [lines ?? ""].flat().join("");

export async function printReport(notebook, rendermime) {
  const cells = notebook.cells.map((cell) => ({ outputs: [], ...cell, source: text(cell.source) }));
  const code = cells.flatMap((cell) => (cell.cell_type === "code" ? cell.source : [])).join("\n");
  const [, name, rest] = code.match(/^[^#\n]*open_lab\(\s*["']([\w-]+)(.*)/m) ?? [];
  const lab = site.labs[name]?.[rest.match(/edition\s*=\s*(\d+)/)?.[1] ?? 1];
  const report = element("div", { id: "relkit-report", className: "jp-RenderedHTMLCommon" });
  document.getElementById(report.id)?.remove();
  if (!lab) return print(); // not a lab of this course: the page as it is

  const data = cells.find((cell) => cell.source.includes("lab.assignment()"));
  document.body.append(report);
  for (const piece of [
    titlePage(lab, code, rest.match(/year\s*=\s*["']([^"']*)/)?.[1]),
    { "text/markdown": words.given },
    ...shown(data ?? { outputs: [] }),
    { "text/markdown": words.outcome },
    ...results(lab, cells),
    ...work(name, lab, cells),
  ]) {
    if (piece instanceof Node) report.append(piece);
    else await render(piece, report, rendermime);
  }
  const pictures = [...report.querySelectorAll("img")];
  await Promise.allSettled(pictures.map((picture) => picture.decode()));
  print();
}

// As untrusted output, so that a notebook's own HTML runs nothing.
async function render(bundle, report, rendermime) {
  const type = rendermime.preferredMimeType(bundle, "ensure");
  if (!type) return;
  const renderer = rendermime.createRenderer(type);
  report.append(renderer.node);
  await renderer.renderModel(rendermime.createModel({ data: { [type]: text(bundle[type]) } }));
  await rendermime.latexTypesetter?.typeset(renderer.node);
}

function titlePage(lab, code, year) {
  const typed = (key) => code.match(RegExp(`^${key}\\s*=\\s*(["']?)(.*?)\\1\\s*(#.*)?$`, "m"))?.[2];
  const details = [
    [words.student, typed("NAME")],
    [words.group, typed("GROUP")],
    [words.code, typed("CODE")],
    ...(year ? [[words.year, year]] : []),
    [words.teacher, site.course.teacher],
  ].map(([key, value]) => element("p", {}, element("b", {}, `${key}: `), value || BLANK));
  const lines = [site.course.institution, words.title, words.report];
  const top = lines.map((line) => element("p", {}, line));
  const heading = element("h1", {}, lab.heading);
  return element("header", {}, ...top, heading, element("div", {}, ...details));
}

function results(lab, cells) {
  const marks = cells.flatMap((cell) => cell.outputs).map((output) => output.metadata?.relkit);
  const row = (tag, texts) => element("tr", {}, ...texts.map((each) => element(tag, {}, each)));
  const table = element("table", { className: "relkit-results" });
  table.append(row("th", [words.task, words.value, words.result, words.marks]));
  let score = 0;
  for (const [task, label, points, reviewed] of lab.tasks) {
    if (reviewed) continue;
    const { status = "unanswered", value = "" } = marks.findLast((m) => m?.task === task) ?? {};
    const earned = site.fullMarks.includes(status) ? points : 0;
    score += earned;
    table.append(row("td", [label, value, site.results[status], points ? `${earned} / ${points}` : ""]));
  }
  const total = words.score.replace("{score}", +score.toFixed(6)).replace("{max_score}", lab.maxScore);
  return [table, element("p", {}, element("b", {}, total))];
}

// The student's figures, tables, notes and conclusions, under the lesson's headings.
function* work(name, lab, cells) {
  const reviewed = lab.tasks.filter((task) => task[3]).map((task) => task[0]);
  let heading = "";
  for (const cell of cells) {
    const isOwn = !cell.id?.startsWith(`${name}-`);
    const task = cell.metadata?.relkit?.task;
    let pieces = [];
    if (cell.cell_type === "markdown") {
      if (isOwn) pieces = [{ "text/markdown": cell.source }];
      else heading = cell.source.match(/^## .*/gm)?.at(-1) ?? heading;
    } else if (reviewed.includes(task) && !cell.outputs.length) {
      const written = cell.source.match(/=\s*r?"""(.*)"""\s*$/s)?.[1] ?? cell.source;
      pieces = written.split(/\n\s*\n/).map((paragraph) => element("p", {}, paragraph));
    } else if (task || cell.source.includes("lab.show(") || (isOwn && !ASIDE.test(cell.source))) {
      pieces = shown(cell);
    }
    if (pieces.length) {
      if (heading) yield { "text/markdown": heading };
      yield* pieces;
      heading = "";
    }
  }
}

// A cell's outputs, without verdicts, sliders and what a plotting call returns.
function shown({ outputs }) {
  const isPlotObject = ({ output_type, data }) =>
    output_type === "execute_result" && /^\[?<(matplotlib|Axes)|^Text\(/.test(text(data["text/plain"]));
  return outputs
    .filter((output) => !(output.metadata?.relkit || output.data?.[WIDGET] || isPlotObject(output)))
    .flatMap((output) => output.data ?? (output.text ? { "text/plain": output.text } : []));
}
