// Dropping, upload progress and small conveniences. The server decides everything else.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const words = document.body.dataset;

function complain(text) {
  const box = document.getElementById("complaint");
  box.textContent = text;
  box.hidden = false;
  box.focus();
}

// A dropped folder stands for the files directly inside it, as on the command line.
async function droppedFiles(transfer) {
  const items = [...transfer.items].filter((item) => item.kind === "file");
  const dropped = items.map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
  const files = [];
  for (const [entry, file] of dropped) {
    if (!entry?.isDirectory) {
      files.push(file);
      continue;
    }
    const reader = entry.createReader();
    for (let batch; (batch = await new Promise((ok, no) => reader.readEntries(ok, no))).length; ) {
      for (const inner of batch) if (inner.isFile) files.push(await new Promise((ok, no) => inner.file(ok, no)));
    }
  }
  return files;
}

function upload(form, files) {
  if (!files.length) return;
  const suffixes = form.elements.files.accept.split(",");
  const wanted = (file) => suffixes.some((suffix) => file.name.toLowerCase().endsWith(suffix));
  if (files.filter(wanted).reduce((sum, file) => sum + file.size, 0) > Number(words.limit)) {
    return complain(words.tooLarge);
  }
  const body = new FormData();
  // Only the name of a model or analysis file is sent, so that the page can say it was left out.
  for (const file of files) body.append("files", wanted(file) ? file : new Blob(), file.name);
  const bar = form.querySelector("progress");
  const request = new XMLHttpRequest();
  request.upload.onprogress = (event) => (bar.value = event.loaded / event.total);
  request.onloadend = () => {
    bar.hidden = true;
    form.reset();
    if (request.status === 200) location.assign(request.response.next);
    else complain(request.response?.error ?? words.unreachable);
  };
  request.open("POST", form.action);
  request.setRequestHeader("Accept", "application/json");
  request.responseType = "json";
  bar.hidden = false;
  request.send(body);
}

const zones = all("form.drop");
for (const zone of zones) {
  zone.elements.files.addEventListener("change", (event) => upload(zone, [...event.target.files]));
}
const zoneOf = (event) => event.target.closest?.("form.drop") ?? (zones.length === 1 ? zones[0] : null);
const highlight = (active) => zones.forEach((zone) => zone.classList.toggle("over", zone === active));
const holdsFiles = (event) => event.dataTransfer.types.includes("Files");
document.addEventListener("dragleave", () => highlight(null));
document.addEventListener("dragover", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  highlight(zoneOf(event));
});
document.addEventListener("drop", (event) => {
  if (!holdsFiles(event)) return;
  event.preventDefault();
  highlight(null);
  const zone = zoneOf(event);
  if (zone) droppedFiles(event.dataTransfer).then((files) => upload(zone, files), () => complain(words.unreachable));
});

const working = document.getElementById("working");
async function follow() {
  try {
    const state = await (await fetch(working.dataset.progress)).json();
    if (!state.busy) return location.reload();
    if (working.textContent !== state.text) working.textContent = state.text;
    setTimeout(follow, 250);
  } catch {
    complain(words.unreachable);
  }
}
if (working) follow();

// Y follows X until it is given a value of its own.
for (const pair of all(".pair.alike")) {
  const [x, y] = all("input, select", pair);
  let previous = x.value;
  x.addEventListener("input", () => {
    if (y.value === previous) y.value = x.value;
    previous = x.value;
  });
}

// Each tab leads back to where its work was left. The addresses are secret, so only this browser tab knows them.
if (words.job) sessionStorage.setItem(words.job, location.pathname);
else for (const [job, address] of Object.entries(sessionStorage)) if (address === location.pathname) sessionStorage.removeItem(job);
for (const link of all("a[data-job]")) link.href = sessionStorage.getItem(link.dataset.job) ?? link.href;

// Leaving the form by a link keeps what was typed.
const project = document.getElementById("project");
for (const link of project ? all("header nav a, .steps a") : []) {
  link.addEventListener("click", async (event) => {
    event.preventDefault();
    const body = new URLSearchParams(new FormData(project));
    body.set("go", "project");
    try {
      await fetch(project.action, { method: "POST", body, headers: { Accept: "application/json" } });
      location.assign(link.href);
    } catch {
      complain(words.unreachable);
    }
  });
}

const elements = document.getElementById("elements");
let added = elements?.children.length;
document.getElementById("add-element")?.addEventListener("click", () => {
  const row = document.getElementById("blank-element").content.cloneNode(true).firstElementChild;
  added += 1;
  for (const control of all("[name]", row)) control.id = control.name = control.name.replace(".0.", `.${added}.`);
  elements.append(row);
  row.querySelector("input").focus();
});
elements?.addEventListener("click", (event) => {
  if (!event.target.matches(".remove")) return;
  event.target.closest("tr").remove();
  document.getElementById("add-element").focus();
});

for (const form of all("form[data-confirm]")) {
  form.addEventListener("submit", (event) => confirm(form.dataset.confirm) || event.preventDefault());
}

(document.querySelector("[aria-invalid=true]") ?? document.querySelector(".problem:not([hidden])"))?.focus();

// Tells the program that a tab is still open.
if (words.alive) setInterval(() => fetch(words.alive).catch(() => complain(words.unreachable)), 60000);
