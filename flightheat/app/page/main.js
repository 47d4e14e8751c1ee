// The page holds the case as text. Every control edits that text, and every answer comes from it.

import { cancelAll, watched } from "./busy.js";
import { byId, html, say } from "./dom.js";
import { blame } from "./fields.js";
import { details, fillAnswer, picture } from "./findings.js";
import { clearFlight, showCharts, showFlight } from "./flight.js";
import { showForm } from "./form.js";
import { ask, upload, work } from "./server.js";
import { beforeAndAfter } from "./vehicle.js";

const TABS = ["run", "fix", "size", "compare", "file"];
const TYPING_PAUSE = 500;
const WORTH_FINISHING = 600; // Milliseconds. A run that is younger than this is not cut short.

const page = { name: "case", text: "", channels: [], form: null, view: null, part: "", tab: "run", edit, pick };
const history = [];
const pending = new Map(); // Edits not yet sent: the latest for each key.
const asked = {}; // The question that each of the longer jobs last answered.
let changes = Promise.resolve(); // Changes to the text, which go one after another.
let [suspect, lastKey, isValid, typing] = [null, null, true, null];
let [running, isBehind, longJob] = [null, false, null];

const question = (kind) => ({ kind, name: page.name, text: page.text, units: byId("units").value });
const plain = (error) => error.message.replace(`${page.name}.toml: `, "");
const notice = (error) => say(byId("notice"), error && plain(error));

function inTurn(change) {
  changes = changes.then(change).catch(notice);
  return changes;
}

// Changing the case

async function adopt({ text, edits = [], name = page.name, key = null, isUndo = false }) {
  const found = await ask("edit", { text, edits });
  const isSameGesture = key !== null && key === lastKey;
  if (page.text && found.text !== page.text && !isUndo && !isSameGesture) history.push({ text: page.text, name: page.name });
  if (isValid || key === null) suspect = key;
  [page.text, page.name, lastKey] = [found.text, name, key];
  page.form = found.form ?? page.form ?? { title: "", parts: [], records: [] };
  if (key !== "text" && typing === null) byId("text").value = page.text;
  byId("undo").disabled = !history.length;
  byId("title").textContent = page.form.title || page.name;
  document.body.classList.add("has-case");
  if (!pending.size) showForm(page);
  remember();
  outdate();
  run();
}

function edit({ key }, value) {
  flushTyping();
  pending.set(typeof key.at(-1) === "number" && key[0] === "record" ? Symbol() : String(key), [key, value]);
  return inTurn(() => {
    const edits = [...pending.values()];
    pending.clear();
    if (edits.length) return adopt({ text: page.text, edits, key: String(edits.at(-1)[0]) });
  });
}

function flushTyping() {
  if (typing === null) return;
  clearTimeout(typing);
  typing = null;
  const text = byId("text").value;
  inTurn(() => adopt({ text, key: "text" }));
}

function remember() {
  const { name, text, channels } = page;
  try {
    sessionStorage.setItem(location.pathname, JSON.stringify({ name, text, channels, units: byId("units").value }));
  } catch {
    // Storage is full or forbidden. Only a reload would have used it.
  }
}

function take({ name, text, is_new: isNew, channels }) {
  if (isNew) {
    cancelAll();
    clearFlight();
    Object.assign(page, { view: null, form: null, part: "", channels: [] });
    for (const id of ["answer", "parts", "run-plots", "run-found", "fix-found", "size-found", "compare-found"]) byId(id).replaceChildren();
  }
  page.channels = [...page.channels.filter((old) => !channels.some(({ file }) => file === old.file)), ...channels];
  if (isNew || channels.length) showTab(channels.length ? "compare" : "run");
  return adopt({ text, name });
}

function open({ example, files = [] }) {
  flushTyping();
  notice(null);
  inTurn(async () => {
    let opened;
    const ended = await watched("Reading", async (signal, progress) => {
      for (const file of files) {
        progress(file.name);
        await upload(file, signal);
      }
      opened = await ask("open", { name: page.name, text: page.text, example, files: files.map((file) => file.name) });
      signal.throwIfAborted();
    });
    if (ended) await take(opened);
  });
}

// Answers

function showProblem(message) {
  isValid = !message;
  document.body.classList.toggle("stale", !isValid);
  blame(message, suspect);
  say(byId("text-error"), message);
  if (message) fillAnswer(byId("answer"), { verdict: "none", answer: ["No answer: the case needs a change.", message] });
}

function showRun(view) {
  page.view = view;
  if (!(page.part in view.parts)) page.part = view.margins[0]?.part ?? Object.keys(view.parts)[0];
  fillAnswer(byId("answer"), view);
  if (view.isDamaged) byId("answer").append(html("button", { class: "primary", click: fix }, "Find a fix"));
  byId("run-found").replaceChildren(details(view));
  byId("run-plots").replaceChildren();
  showProblem(null);
  if (!isBehind) document.body.classList.remove("waiting");
  showFlight(view, page.part, pick);
  if (!pending.size) showForm(page);
  document.body.dataset.run = view.run;
}

/** One run at a time, of the latest text, so that the page keeps up with a slider. */
async function run() {
  isBehind = true;
  document.body.classList.add("waiting");
  if (running) {
    if (running.isShown || performance.now() - running.began > WORTH_FINISHING) running.controller.abort();
    return;
  }
  while (isBehind) {
    isBehind = false;
    running = { began: performance.now(), controller: new AbortController() };
    const task = (signal, progress) =>
      work("answer", question("run"), signal, ({ view, tables, ...message }) => {
        if (view) showRun(view);
        else if (tables) byId("run-found").replaceChildren(details({ ...page.view, tables }));
        else if (message.picture) byId(message.picture.isView ? "drawings" : "run-plots").append(picture(message.picture));
        else progress(message.progress);
        running.isShown ||= Boolean(view);
        // The tables of a case that has changed again are not worth waiting for.
        if (view && isBehind) running.controller.abort();
      });
    try {
      if (!(await watched("Predicting", task, running.controller)) && !isBehind && !running.isShown) showCancelled();
    } catch (error) {
      page.part ||= page.form?.parts[0]?.name ?? "";
      if (page.form && !pending.size) showForm(page);
      if (!isBehind) showProblem(plain(error));
    }
  }
  running = null;
  document.body.classList.remove("waiting");
}

function showCancelled() {
  document.body.classList.add("stale");
  fillAnswer(byId("answer"), { verdict: "none", answer: ["No answer: the run was cancelled."] });
  byId("answer").append(html("button", { click: run }, "Run again"));
}

/** A fix, a sizing or a comparison is of the case as it was. */
function outdate() {
  longJob?.abort();
  for (const kind of ["fix", "size", "compare"]) {
    const isOld = asked[kind]?.text !== page.text || asked[kind]?.units !== byId("units").value;
    byId(`${kind}-found`).classList.toggle("outdated", isOld);
    for (const button of byId(`${kind}-found`).querySelectorAll("button")) button.disabled = isOld;
  }
}

async function analyse(kind, title, more = {}) {
  flushTyping();
  await changes;
  longJob?.abort();
  const [panel, own] = [byId(`${kind}-found`), { ...question(kind), ...more }];
  const use = (text) => inTurn(() => adopt({ text })).then(() => showTab("run"));
  const offer = ({ label, text, job }) => html("button", { click: () => (job ? download(job) : use(text)) }, label);
  panel.replaceChildren();
  panel.classList.remove("outdated");
  asked[kind] = own;
  const task = (signal, progress) =>
    work("answer", own, signal, ({ view, ...message }) => {
      if (view) panel.append(fillAnswer(html("section"), view), html("p", { class: "actions" }, view.offers.map(offer)), beforeAndAfter(view.vehicles ?? []), details(view));
      else if (message.picture) panel.lastChild.before(picture(message.picture));
      else progress(message.progress, message.share);
    });
  try {
    const ended = await watched(title, task, (longJob = new AbortController()));
    if (!ended && asked[kind] === own) panel.append(html("p", { class: "note" }, "Cancelled."));
  } catch (error) {
    blame(plain(error), null);
    panel.append(html("p", { class: "error", role: "alert" }, plain(error)));
  }
}

function fix() {
  showTab("fix");
  byId("work").scrollIntoView({ behavior: "smooth" });
  analyse("fix", "Fixing");
}

/** The report is that of the tab in view, if it has an answer to the case as it is now. */
async function download(job) {
  flushTyping();
  await changes;
  notice(null);
  const isCurrent = document.querySelector(`#${page.tab}-found:not(.outdated) .answer`);
  const own = isCurrent ? asked[page.tab] : question("run");
  const task = (signal, progress) => work(job, own, signal, (message) => progress(message.progress));
  if (await watched("Preparing", task).catch(notice)) html("a", { href: "download", download: "" }).click();
}

// Moving about

function pick(name) {
  page.part = name;
  showForm(page);
  showCharts(name);
}

function showTab(name) {
  page.tab = name;
  for (const tab of TABS) {
    byId(tab).hidden = tab !== name;
    byId(`tab-${tab}`).setAttribute("aria-selected", tab === name);
  }
  if (name === "run") showCharts(page.part);
}

function listen() {
  const on = (id, event, handler) => byId(id).addEventListener(event, handler);
  for (const tab of TABS) on(`tab-${tab}`, "click", () => showTab(tab));
  for (const id of ["open", "target", "open-log"]) on(id, "click", () => byId("picker").click());
  on("picker", "change", ({ target }) => {
    open({ files: [...target.files] });
    target.value = "";
  });
  on("examples", "change", ({ target }) => {
    open({ example: target.value });
    target.value = "";
  });
  on("units", "change", () => inTurn(() => adopt({ text: page.text })));
  on("undo", "click", () => {
    flushTyping();
    inTurn(() => history.length && adopt({ ...history.pop(), isUndo: true }));
  });
  on("text", "input", () => {
    clearTimeout(typing);
    typing = setTimeout(flushTyping, TYPING_PAUSE);
  });
  on("notice", "click", () => notice(null));
  on("save-case", "click", () => download("case"));
  on("save-report", "click", () => download("report"));
  on("set-size", "click", () => edit({ key: ["size"] }, page.part));
  on("do-fix", "click", fix);
  on("do-size", "click", () => analyse("size", "Sizing"));
  on("do-compare", "click", () => {
    const fit = [...document.querySelectorAll("[name=fit]:checked")].map((box) => box.value);
    analyse("compare", fit.length ? "Fitting" : "Comparing", { fit });
  });
  for (const event of ["dragover", "dragleave", "drop"]) {
    addEventListener(event, (drag) => {
      if (!drag.dataTransfer?.types.includes("Files")) return;
      drag.preventDefault();
      document.body.classList.toggle("dropping", event === "dragover");
      if (event === "drop") open({ files: [...drag.dataTransfer.files] });
    });
  }
  addEventListener("resize", () => showCharts(page.part));
}

async function start() {
  const { examples, opened } = await ask("start");
  for (const { name, title } of examples) {
    byId("examples").append(html("option", { value: name }, title));
    byId("cards").append(html("button", { click: () => open({ example: name }) }, html("strong", {}, title), html("span", {}, name)));
  }
  const kept = JSON.parse(sessionStorage.getItem(location.pathname));
  if (kept) byId("units").value = kept.units;
  if (kept ?? opened) await take({ ...(kept ?? opened), is_new: true });
}

listen();
inTurn(start);
