// Runs each test of main_bg.wasm in an instance of its own, since a panic leaves an instance unusable. It is the script of
// the page, and of the workers that run the tests whose names end in `_in_a_worker`.
"use strict";

const PREFIX = "test render::";

// Makes this page or worker look like that of a browser with only WebGL 1.
function hideWebGl2() {
  for (const kind of [self.HTMLCanvasElement, self.OffscreenCanvas].filter(Boolean)) {
    const real = kind.prototype.getContext;
    kind.prototype.getContext = function (name, attributes) {
      return name === "webgl2" ? null : real.call(this, name, attributes);
    };
  }
}

// Gives null, or why the test failed.
function runHere({ name, module, glue, settings }) {
  return new Promise((resolve) => {
    // `tests/support/browser.rs` calls these.
    self.finishTest = (failure) => resolve(failure ?? null);
    self.testSetting = (setting) => settings[setting] ?? undefined;
    const fail = (exception) => resolve(`uncaught: ${exception?.stack ?? exception}`);
    self.onerror = (message, source, line, column, exception) => (fail(exception ?? message), true);
    self.onunhandledrejection = (event) => (fail(event.reason), event.preventDefault());
    const instantiate = new Function(`${glue}; return wasm_bindgen;`)();
    instantiate({ module_or_path: module }).then((exports) => exports[PREFIX + name]()).catch(fail);
  });
}

async function runInWorker(job) {
  const worker = new Worker("harness.js");
  const failure = await new Promise((resolve) => {
    worker.onmessage = (event) => resolve(event.data);
    worker.onerror = (event) => resolve(`the worker failed: ${event.message}`);
    worker.postMessage(job);
  });
  worker.terminate();
  return failure;
}

function report(news) {
  return fetch("report", { method: "POST", body: JSON.stringify(news) });
}

async function runAll() {
  const settings = await (await fetch("settings.json")).json();
  if (!settings.hasWebGl2) hideWebGl2();
  const glue = await (await fetch("main.js")).text();
  const module = await WebAssembly.compileStreaming(fetch("main_bg.wasm"));
  const exported = WebAssembly.Module.exports(module).map(({ name }) => name);
  const names = exported.filter((name) => name.startsWith(PREFIX)).map((name) => name.slice(PREFIX.length)).sort();
  const chosen = names.filter((name) => !settings.filters.length || settings.filters.some((part) => name.includes(part)));
  for (const name of chosen) {
    console.log(`harness: started ${name}`);
    const run = name.endsWith("_in_a_worker") ? runInWorker : runHere;
    const failure = await run({ name, module, glue, settings });
    await report({ test: name, failure });
    // A test that has failed leaves its contexts behind, and a page may have only a few.
    if (failure) self.gc?.();
  }
  console.log("harness: finished");
  await report({ filteredOut: names.length - chosen.length });
}

if (self.document) {
  runAll().catch((exception) => report({ failure: String(exception) }));
} else {
  self.onmessage = async ({ data: job }) => {
    if (!job.settings.hasWebGl2) hideWebGl2();
    self.postMessage(await runHere(job));
  };
}
