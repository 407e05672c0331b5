// The kernel takes this for Pyodide. It starts the real one with the course already on Python's
// path, so that a notebook needs no cell that installs anything.

const HOME = "/course";

async function fetchCourse() {
  // Always asked for again, so that a new build reaches every student.
  const response = await fetch(new URL("course.zip", import.meta.url), { cache: "no-cache" });
  if (!response.ok) throw new Error(`course.zip: ${response.status}`);
  return response.arrayBuffer();
}

export async function loadPyodide(options) {
  const runtime = await import(`${options.indexURL}pyodide.mjs`);
  const [pyodide, course] = await Promise.all([runtime.loadPyodide(options), fetchCourse()]);
  pyodide.unpackArchive(course, "zip", { extractDir: HOME });
  pyodide.pyimport("sys").path.append(HOME);
  const packages = JSON.stringify(pyodide.lockfile.packages);
  pyodide.pyimport("relkit.browser").start(packages, options.indexURL);
  return pyodide;
}
